"""Catch a table of rises in the wrong unit, by how far it lies from any published projection."""

from collections.abc import Iterator, Mapping

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.hazard.design.projection import Scenario

OUTER_QUANTILES = 2  # times the greatest median
SLOWEST, SLOW = 0.0003, 0.0012  # metres a year since 2000
FIRST_FUTURE_YEAR, FIRST_TELLING_YEAR = 2020, 2050
FALL = 0.15  # metres
REMEDY = "Name the unit in the header, as in `rise_cm`, or set `design.units`"


def greatest_median(years: np.ndarray) -> np.ndarray:
    """Metres: 1.1 by 2030, 4.5 by 2100 and 8.3 by 2150. AR6's and NOAA's lie within this."""
    since = np.maximum(years - 2000, 10)
    return 0.3 + 0.02 * since + 0.00022 * since**2


def check_rises(
    scenarios: Mapping[str, Scenario], label: str, unit: str, assumed: bool
) -> Iterator[Message]:
    """Refuse rises that no projection comes near. Yields doubts about those that few do."""
    shares, paces = [], []
    for name, scenario in scenarios.items():
        yield from _on_falls(name, scenario, label)
        limit = greatest_median(scenario.years)
        is_outer = np.abs(scenario.quantiles - 0.5)[:, None] > 0.1
        if (far := np.abs(scenario.rises) > np.where(is_outer, OUTER_QUANTILES, 1) * limit).any():
            row, column = np.argwhere(far)[-1]
            raise SurgemaxError(
                f"{label}: a rise of {scenario.rises[row, column]:g} m by "
                f"{scenario.years[column]:g} is too great for metres of any projection. "
                f"{REMEDY if assumed else f'Check the number, and its unit ({unit})'}.",
                code="rise_implausible",
            )
        shares.append(scenario.rise(scenario.years[-1:], np.zeros(1)).item() / limit[-1])
        if scenario.years[-1] >= FIRST_TELLING_YEAR:
            paces.append(np.abs(scenario.rises).max() / (scenario.years[-1] - 2000))
    if assumed and min(shares) > 0.5:
        yield _doubt(f"{label} states no unit, and its rises are very great for metres. {REMEDY}.")
    if unit in ("cm", "mm", "in") and 0 < (pace := max(paces, default=0)) < SLOW:
        text = (
            f"{label}: read as {unit}, the sea rises by at most {1000 * pace:.2g} mm a year. "
            "Check the unit; if it is right, give the table in metres."
        )
        if pace < SLOWEST:
            raise SurgemaxError(text, code="rise_implausible")
        yield _doubt(text)


def _on_falls(name: str, scenario: Scenario, label: str) -> Iterator[Message]:
    """Where the land rises the sea may fall, but not after it has begun to rise."""
    years = scenario.years[scenario.years >= FIRST_FUTURE_YEAR]
    middle = scenario.rise(years, np.zeros(1)).ravel()
    highest = np.maximum.accumulate(middle)
    if (falls := (highest > FALL / 2) & (middle < highest - FALL)).any():
        at = falls.argmax()
        text = (
            f"{label}: under `{name}` the rise falls from {highest[at]:.2f} m to {middle[at]:.2f} "
            f"m by {years[at]:g}. If that number marks a gap, empty its cell; else check it."
        )
        yield Message(text, Weight.REVIEW, Concerns.WATER, code="projection_column_unclear")


def _doubt(text: str) -> Message:
    return Message(text, Weight.REVIEW, Concerns.WATER, code="rise_unit_doubtful")
