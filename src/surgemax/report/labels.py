"""How things are named, and how numbers are written, in every figure, table and page."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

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
        longitude=None if longitude is None else (longitude + 180) % 360 - 180,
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


def top_designs(station: Mapping[str, Any]) -> list[dict[str, Any]]:
    """An overview's design levels for its longest period, one for each scenario."""
    rows = station.get("design_levels", [])
    return [row for row in rows if row["period"] == rows[-1]["period"]]


def middle_design(station: Mapping[str, Any]) -> dict[str, Any] | None:
    """The one that stands for them in a table of stations: the middle scenario's."""
    rows = top_designs(station)
    return rows[len(rows) // 2] if rows else None


def water_basis(water: Mapping[str, Any]) -> str:
    """What the still-water levels stand on, such as "on MLLW, at the mean level of 2020"."""
    datum = " ".join((water["datum"] or "the record's datum").split())
    rise = f" {water['rise']:+g} m" if water["rise"] else ""
    return f"on {datum}, at the mean level of {water['year']}{rise}"
