"""A station's results in two groups: the record as read, and the answer from the screened one."""

from dataclasses import dataclass

from surgemax.stages.completeness import Completeness
from surgemax.stages.gaps import Gaps
from surgemax.stages.headline import Headline
from surgemax.stages.levels import Levels, Trial
from surgemax.stages.maxima import Maxima, Surge
from surgemax.stages.opinions import SecondOpinions
from surgemax.stages.screened import Screened
from surgemax.stages.source import Source
from surgemax.stages.tide import Flags, Tide
from surgemax.stages.water import StillWater


@dataclass(frozen=True, eq=False)
class AsRead:
    """The paper's analysis, and the checks beside it."""

    source: Source
    tide: Tide
    flags: Flags
    completeness: Completeness
    surge: Surge
    maxima: Maxima
    gaps: Gaps
    levels: Levels
    trial: Trial


@dataclass(frozen=True, eq=False)
class Answer:
    """What rests on the screened record."""

    screened: Screened
    headline: Headline
    water: StillWater
    opinions: SecondOpinions
