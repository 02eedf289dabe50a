"""How things are named, and how numbers are written, in every figure, table and page."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

from surgemax.common.lengths import METRES_IN

ESTIMATOR_LABELS = {"soft_uc": "softUC", "soft_c": "softC", "em": "EM"}  # the paper's spellings
PARENT_LABELS = {"exponential": "Exponential(1)", "t": "t(5)", "beta": "Beta(2, 5)"}
SCENARIO_LABELS = {"I": "completely at random", "II": "depending on time", "III": "largest values"}


@dataclass(frozen=True)
class Identity:
    """Who a station is."""

    id: str
    name: str
    latitude: float | None
    longitude: float | None
    synthetic: bool


def identify(configured: Mapping[str, Any], source: Mapping[str, Any]) -> Identity:
    """What the config says of a station, filled in from what its source says."""

    def first(key: str) -> Any:
        return source.get(key) if configured.get(key) is None else configured[key]

    longitude = first("longitude")
    return Identity(
        id=configured["id"],
        name=first("name") or configured["id"],
        latitude=first("latitude"),
        longitude=None if longitude is None else round((longitude + 180) % 360 - 180, 10),
        synthetic=source.get("synthetic", False),
    )


def estimator_label(estimator: str) -> str:
    """An estimator's name as the paper prints it."""
    return ESTIMATOR_LABELS.get(estimator, estimator)


def number(value: float | None, decimals: int = 2) -> str:
    """Fixed point where that stays short, otherwise such as 3.3e5; a dash for no value."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if abs(value) < 1e4:
        return f"{value:z.{decimals if abs(value) < 100 else 0}f}"
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def metres(value: float | None) -> str:
    """A level to the centimetre, however high its datum."""
    return f"{value:z.2f}" if value is not None and abs(value) < 1e4 else number(value)


def length(value: float | None, unit: str, decimals: int = 2) -> str:
    """Metres as a number in the display unit."""
    shown = None if value is None else value / METRES_IN[unit]
    return f"{shown:z.{decimals}f}" if shown is not None and abs(shown) < 1e5 else number(shown)


def span(years: Sequence[int], dash: str = "-") -> str:
    """A first and a last year, or the one year."""
    return dash.join(map(str, dict.fromkeys(years)))


def graded_row(station: Mapping[str, Any], table: str) -> dict[str, Any] | None:
    """The row of an overview's `levels` or `water_levels` for the period that is graded."""
    return next(iter(_graded(station, table)), None)


def top_designs(station: Mapping[str, Any]) -> list[dict[str, Any]]:
    """An overview's design levels for that period, one for each scenario."""
    return _graded(station, "design_levels")


def _graded(station: Mapping[str, Any], table: str) -> list[dict[str, Any]]:
    rows = station.get(table, [])
    return [row for row in rows if row["period"] == (station.get("period") or rows[-1]["period"])]


def datum_of(station: Mapping[str, Any]) -> str:
    """What an overview's water levels stand on; empty if it has none."""
    return _datum(station["water"]) if station.get("water") else ""


def _datum(water: Mapping[str, Any]) -> str:
    epoch = f" of {span(water['epoch'])}" if water.get("epoch") else ""
    return " ".join((water["datum"] or "the record's zero").split()) + epoch


def middle_design(station: Mapping[str, Any]) -> dict[str, Any] | None:
    """The one that stands for them in a table of stations: the middle scenario's."""
    return middle_of(top_designs(station))


def middle_of(designs: Sequence[dict[str, Any]]) -> dict[str, Any] | None:
    """By level, in whatever order the scenarios were listed. Of two it is the higher."""
    return sorted(designs, key=itemgetter("level"))[len(designs) // 2] if designs else None


def water_basis(water: Mapping[str, Any]) -> str:
    """What the still-water levels stand on, such as "on MLLW, at the mean level of 2020"."""
    rise = f" {water['rise']:+g} m" if water["rise"] else ""
    return f"on {_datum(water)}, at the mean level of {water['year']}{rise}"
