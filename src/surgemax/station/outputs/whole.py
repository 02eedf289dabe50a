"""All of a station's stored results, for the verdict and the page."""

from surgemax.station.answer.design import Design
from surgemax.station.answer.flooding import Flooding
from surgemax.station.answer.neighbours import Neighbours
from surgemax.station.answer.opinions import SecondOpinions
from surgemax.station.as_read.gaps import Gaps
from surgemax.station.as_read.levels import Levels, Trial
from surgemax.station.as_read.maxima import Maxima, Surge
from surgemax.station.as_read.source import Source
from surgemax.station.as_read.tide import Completeness, Flags, Tide
from surgemax.station.bundle import Answer, AsRead
from surgemax.station.outputs.answer_store import (
    read_cyclones,
    read_headline,
    read_screened,
    read_water,
)
from surgemax.station.outputs.layout import Folder
from surgemax.station.outputs.store import read_result


def read_record(folder: Folder) -> AsRead:
    """The paper's analysis."""
    return AsRead(
        read_result(folder, Source),
        read_result(folder, Tide),
        read_result(folder, Flags),
        read_result(folder, Completeness),
        read_result(folder, Surge),
        read_result(folder, Maxima),
        read_result(folder, Gaps),
        read_result(folder, Levels),
        read_result(folder, Trial),
    )


def read_answer(folder: Folder, measure: str) -> Answer:
    """What rests on the screened record, whose surge is by this measure."""
    screened = read_screened(folder, measure)
    return Answer(
        screened,
        read_headline(folder),
        read_water(folder, screened),
        read_result(folder, SecondOpinions),
        read_cyclones(folder),
        read_result(folder, Design),
        read_result(folder, Neighbours),
        read_result(folder, Flooding),
    )
