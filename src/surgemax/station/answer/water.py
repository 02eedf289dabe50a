"""Still-water return levels, on the datum that was asked for or else on the record's."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from surgemax.common.messages import Concerns, Message, Weight, as_message
from surgemax.config.keywords import Keywords
from surgemax.hazard.water.datum_names import contradict
from surgemax.hazard.water.datums import Datums, datums
from surgemax.hazard.water.levels import noted_water_maxima, water_levels
from surgemax.hazard.water.mean_level import follow_mean_level
from surgemax.hazard.water.tidal_datums import TidalDatums, tidal_datums
from surgemax.hazard.weather.neighbours import mean_level_correction
from surgemax.station.answer.neighbours import Neighbours, with_missed_storms
from surgemax.station.answer.posterior import (
    Posterior,
    Priors,
    check_floods_against_source,
    fit_station,
    is_long_extrapolation,
    observed_years,
)
from surgemax.station.answer.screened import Screened
from surgemax.station.as_read.source import Source, position
from surgemax.station.result import Result, as_written, stored, unstored

RECORDS_ZERO = "the record's zero"


@dataclass(frozen=True, kw_only=True, eq=False)
class StillWater(Result):
    """Every level is on `datum`, which lies `zero` metres above the record's own zero.

    `mean_level` and `mean_higher_high_water` are those of `year`, before the `rise`.
    """

    STAGE = "water"
    levels: pd.DataFrame = stored("water_levels.csv")
    maxima: pd.DataFrame = stored("water_maxima.csv", optional=True)  # above mean level
    tidal_datums: pd.DataFrame = stored("tidal_datums.csv", optional=True)
    hourly: pd.DataFrame = unstored(optional=True)  # with the water level's own mean level
    posterior: Posterior = unstored()  # of heights above mean level
    datum: str | None
    year: int
    rise: float
    mean_level: float
    mean_higher_high_water: float
    zero: float = 0.0
    record_datum: str | None = None
    epoch: list[int] | None = None  # of `datum`, if that is a tidal one found from the record

    @property
    def datum_name(self) -> str:
        """For a table's `datum` column."""
        return self.datum or RECORDS_ZERO


@dataclass(frozen=True, kw_only=True, eq=False)
class NoWater(Result):
    """A series of surges has no tide to add them to. The tables have no rows."""

    STAGE = "water"
    levels: pd.DataFrame = stored("water_levels.csv", optional=True)
    maxima: pd.DataFrame = stored("water_maxima.csv", optional=True)
    tidal_datums: pd.DataFrame = stored("tidal_datums.csv", optional=True)
    skipped: str = "The series holds surge alone (`holds`), so there is no water or design level."


def fit_water(
    source: Source, screened: Screened, settings: Keywords, neighbours: Neighbours | None = None
) -> StillWater | NoWater:
    """The headline's fit, to the annual maxima of level less mean level."""
    if settings.holds == "surge":
        return NoWater(notes=[Message(NoWater.skipped, code="surge_only")])
    blocks, periods, rise = settings.blocks, settings.return_periods, settings.water.rise
    hourly, window = follow_mean_level(
        screened.hourly, screened.harmonics.offset, screened.span or settings.tide.span
    )
    screened = replace(screened, hourly=hourly, harmonics=replace(screened.harmonics, offset=0.0))
    maxima, notes = noted_water_maxima(hourly, blocks.first_month, blocks.min_end_share)
    stormy = [*screened.missed_years, *(neighbours.water_years if neighbours else ())]
    maxima = with_missed_storms(maxima, stormy)
    counted = [Message(n, concerns=Concerns.WATER, code=as_message(n).code) for n in notes]
    if window:
        text = (
            f"The paper's mean level lags the record's last years, so the water level's is "
            f"smoothed over {window} years."
        )
        counted.append(Message(text, concerns=Concerns.WATER, code="mean_level_window"))
    priors = Priors(position(source, settings), "water", screened, settings.prior)
    posterior = fit_station(maxima, "water", priors, screened, settings, neighbours)
    check_floods_against_source(posterior.record, source, settings)
    lessons = priors.lessons(neighbours.witnesses if neighbours else ())
    if move := round(mean_level_correction(lessons), 2):
        text = (
            f"By the neighbours, mean level stood {abs(move):.2f} m "
            f"{'under' if move > 0 else 'over'} its usual course. The water levels allow for that."
        )
        counted.append(Message(text, concerns=Concerns.WATER, code="mean_level_unusual"))

    # Floods speak of the record's zero. From here on, all is on the output datum.
    tidal, wanted = tidal_datums(hourly, screened.harmonics, settings.epoch), settings.output_datum
    zero, epoch = 0.0, None
    if wanted and wanted.height is None:
        zero, epoch = tidal.height(wanted.name.upper()), list(tidal.epoch)
    elif wanted and wanted.height:
        zero = wanted.height
    hourly = hourly.assign(level=hourly["level"] - zero, mean_level=hourly["mean_level"] - zero)
    planes = datums(hourly, settings.water.year, [shift.model_dump() for shift in settings.shift])
    own = settings.datum or source.datum
    if planes.period:
        own = f"{own or 'the datum'} as read from {planes.period}"
    datum = (wanted.name.upper() if epoch else wanted.name) if wanted else own
    years = observed_years(maxima) + posterior.record.unseen_years
    base = planes.mean_level + rise
    levels = water_levels(posterior.fit, periods, planes, rise).assign(
        **{name: base + other.return_level(periods) for name, other in posterior.without.items()},
        datum=datum or RECORDS_ZERO,
        long_extrapolation=is_long_extrapolation(periods, years),
    )
    doubts = *planes.notes, *tidal.notes, *_on_datums(source, planes, settings)
    return StillWater(
        levels=as_written(levels),
        posterior=posterior,
        maxima=as_written(maxima),
        tidal_datums=as_written(_as_table(tidal, zero, datum or RECORDS_ZERO)),
        hourly=hourly,
        datum=datum,
        year=planes.year,
        rise=rise,
        mean_level=planes.mean_level,
        mean_higher_high_water=planes.mean_higher_high_water,
        zero=zero,
        record_datum=own,
        epoch=epoch,
        notes=[*counted, *doubts, *posterior.record.notes, *priors.notes],
    )


def _as_table(tidal: TidalDatums, zero: float, datum: str) -> pd.DataFrame:
    table = pd.DataFrame(list(tidal.heights.items()), columns=["name", "above_record_zero"])
    table.insert(1, "level", table["above_record_zero"] - zero)
    return table.assign(datum=datum, first_year=tidal.epoch[0], last_year=tidal.epoch[1])


def _on_datums(source: Source, planes: Datums, settings: Keywords) -> Iterator[Message]:
    """Each of these would put the levels on another zero than the one that they name."""
    wanted, own = settings.output_datum, settings.datum or source.datum
    if contradict(settings.datum, source.datum):
        yield _review(
            f"`datum` is {settings.datum}, but the file says {source.datum}, and `datum` only "
            f"names the zero. To convert the levels, remove it and set `output_datum: {{name: "
            f"{settings.datum}, height: METRES}}`, its height above the record's zero.",
            code="datum_conflict",
        )
    if wanted and wanted.height and own and wanted.name.casefold() == own.casefold():
        yield _review(
            f"`output_datum` puts {wanted.name} {wanted.height:+g} m from the record's zero, which "
            "has the same name. Correct `datum`, or that height.",
            code="datum_conflict",
        )
    if planes.period and (settings.water.rise or (wanted and wanted.height is not None)):
        key = "`water.rise`" if settings.water.rise else "The height of `output_datum`"
        yield _review(
            f"{key} counts from the zero of {planes.period}, and the record has another too. "
            "Put it all on one with `shift`; `water.rise` is for the sea's rise alone.",
            code="two_zeros",
        )


def _review(text: str, code: str) -> Message:
    return Message(text, Weight.REVIEW, Concerns.WATER, code)
