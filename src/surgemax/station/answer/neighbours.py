"""What other gauges add to a station's own screening."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from surgemax.config.keywords import Keywords
from surgemax.hazard.cyclones.missed import could_be_greatest, with_lower_bounds
from surgemax.hazard.neighbours.gauge import Failed, Gauge
from surgemax.hazard.neighbours.testimony import consult
from surgemax.quality.contents import seems_to_hold
from surgemax.station.answer.screened import Screened
from surgemax.station.as_read.source import Source, checksum_of, position
from surgemax.station.result import UNSTORED, Result, as_written, stored, unstored


@dataclass(frozen=True, kw_only=True, eq=False)
class ScreenedAlone(Screened):
    """Before any neighbour is heard. Neighbours read this, so that two may name each other."""

    STAGE = "screened_alone"
    findings: pd.DataFrame = stored("alone/screening.csv")
    maxima: pd.DataFrame = stored("alone/screened_maxima.csv")
    cyclones: pd.DataFrame = stored("alone/cyclones.csv")


@dataclass(frozen=True, eq=False)
class Witness:
    """A neighbour that is like the site."""

    gauge: Gauge
    correlation: float
    steady: bool  # it has a mean level, which can be trusted


@dataclass(frozen=True, kw_only=True, eq=False)
class Neighbours(Result):
    """The `years` are those whose maximum a neighbour's storm makes a lower bound."""

    STAGE = "neighbours"
    table: pd.DataFrame = stored("neighbours.csv", optional=True)
    storms: pd.DataFrame = stored("neighbour_storms.csv", optional=True)
    findings: pd.DataFrame = unstored(optional=True)  # the site's, with shared doubts settled
    witnesses: Sequence[Witness] = field(default=(), metadata=UNSTORED)
    surge_years: list[int] = field(default_factory=list)
    water_years: list[int] = field(default_factory=list)
    checksums: dict[str, str] = field(default_factory=dict)  # of the witnesses' screened levels


def as_neighbour(
    id: str, alone: Screened, latitude: float | None, longitude: float | None
) -> Gauge:
    """Residuals are known for such even without `holds`, which a bare path or series cannot say."""
    tide = alone.harmonics
    surge_only = not tide.names or seems_to_hold(alone.hourly, tide) == "surge"
    return Gauge(id, alone.hourly, alone.findings, latitude, longitude, surge_only)


def hear_neighbours(
    source: Source, alone: Screened, others: Sequence[Gauge | Failed], settings: Keywords
) -> Neighbours:
    """With none, or none that is like the site, this changes nothing."""
    storms, complete = alone.cyclones, settings.floods_complete
    missed = storms["missed"].to_numpy(bool)
    place, surge_only = position(source, settings), settings.holds == "surge"
    heard = consult(
        Gauge("this gauge", alone.hourly, alone.findings, *place, surge_only),
        others,
        settings.blocks.first_month,
        [flood.known().time for flood in settings.floods],
        could_be_greatest(storms[missed], storms[~missed])["time"].tolist() if missed.any() else [],
        complete.since if complete and complete.above is not None else None,
        [shift.model_dump() for shift in settings.shift],
    )
    rows = zip(others, heard.table["used"], heard.table["correlation"], strict=True)
    witnesses = [
        Witness(other, correlation, heard.steady[other.id])
        for other, used, correlation in rows
        if used and isinstance(other, Gauge)
    ]
    return Neighbours(
        table=as_written(heard.table),
        storms=as_written(heard.storms),
        findings=heard.findings,
        witnesses=witnesses,
        checksums={each.gauge.id: checksum_of(each.gauge.hourly) for each in witnesses},
        surge_years=heard.surge_years,
        water_years=heard.water_years,
        notes=list(heard.messages),
    )


def with_missed_storms(maxima: pd.DataFrame, years: Sequence[int]) -> pd.DataFrame:
    """The maxima with lower bounds for storms missed in these years, and in no others."""
    own = maxima["cut_off"] & np.logical_not(maxima.get("missed_cyclone", False))
    return with_lower_bounds(maxima.assign(cut_off=own), years)


def as_witnessed(alone: Screened, neighbours: Neighbours) -> Screened:
    """The screening with shared doubts settled, and the neighbours' storms as lower bounds."""
    maxima = with_missed_storms(alone.maxima, [*alone.missed_years, *neighbours.surge_years])
    return Screened(**vars(replace(alone, findings=neighbours.findings, maxima=maxima)))
