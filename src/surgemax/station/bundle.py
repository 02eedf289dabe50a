"""A station's results in two groups: the record as read, and the answer from the screened one."""

from dataclasses import dataclass, field

from surgemax.station.answer.cyclones import Cyclones
from surgemax.station.answer.design import Design
from surgemax.station.answer.flooding import Flooding
from surgemax.station.answer.headline import Headline
from surgemax.station.answer.neighbours import Neighbours
from surgemax.station.answer.opinions import SecondOpinions
from surgemax.station.answer.screened import Screened
from surgemax.station.answer.water import NoWater, StillWater
from surgemax.station.as_read.gaps import Gaps
from surgemax.station.as_read.levels import Levels, Trial
from surgemax.station.as_read.maxima import Maxima, Surge
from surgemax.station.as_read.source import Source
from surgemax.station.as_read.tide import Completeness, Flags, Tide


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
    water: StillWater | NoWater
    opinions: SecondOpinions
    cyclones: Cyclones = field(default_factory=Cyclones)
    design: Design = field(default_factory=Design)
    neighbours: Neighbours = field(default_factory=Neighbours)
    flooding: Flooding = field(default_factory=Flooding)
