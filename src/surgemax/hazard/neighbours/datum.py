"""Datum steps in the difference of two gauges' mean levels, and whose they are."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from surgemax.common.messages import Concerns, Message, Weight
from surgemax.hazard.neighbours.gauge import Gauge, shared_days
from surgemax.hazard.neighbours.step_fit import (
    MONTH_DAYS,
    YEAR_DAYS,
    Step,
    find_steps,
    measure_steps,
)
from surgemax.hazard.water.mean_curve import SAME_DATUM, datum_shifts, decimal_years
from surgemax.hazard.water.shifts import Shifts, line_to_paste
from surgemax.quality.slow_level import daily_means

SAME_STEP_DAYS = 90
SURE_ODDS = 10

Blame = Literal["site", "neighbour", "either"]


class DatumStep(NamedTuple):
    """From `day` on, the site reads `size` metres higher against this neighbour."""

    day: np.datetime64
    size: float
    error: float
    neighbour: str
    blame: Blame
    last_before: np.datetime64  # the last earlier day that both gauges observed


def datum_steps(site: Gauge, neighbours: Sequence[Gauge]) -> list[DatumStep]:
    """The steps against each neighbour, beyond those that either screening took out."""
    differences = [np.subtract(*shared_days(site, each, "mean")) for each in neighbours]
    pairs = [(daily, find_steps(daily)) for daily in differences]
    found = []
    for index, (neighbour, (daily, steps)) in enumerate(zip(neighbours, pairs, strict=True)):
        odds = _own_log_odds(site, neighbour, steps)
        for other, its_steps in pairs[:index] + pairs[index + 1 :]:
            odds += [_log_odds(step, _step_beside(other, step.day, its_steps)) for step in steps]
        for step, odd in zip(steps, odds, strict=True):
            before = daily.index[daily.index.searchsorted(step.day) - 1]
            day, last = np.array([step.day, before], "datetime64[D]")
            blame = _blame(step, odd, site, neighbour)
            found.append(DatumStep(day, step.size, step.error, neighbour.id, blame, last))
    return found


def has_steady_datum(site: Gauge, neighbour: Gauge, steps: Sequence[DatumStep]) -> bool:
    """Whether no step in the shared years is, or may be, the neighbour's.

    One that its own screening took out counts too, since its size is known only roughly.
    """
    days = shared_days(site, neighbour, "mean")[0].index
    own = (days[0] < neighbour.known_steps) & (neighbour.known_steps <= days[-1])
    return not (own.any() or any(s.neighbour == neighbour.id and s.blame != "site" for s in steps))


def step_messages(
    site: Gauge, steps: Sequence[DatumStep], shifted: Shifts = ()
) -> Iterator[Message]:
    """One message for each kind of blame. The site's steps are told once, whoever saw them."""
    new = _untold(site, [step for step in steps if step.blame != "neighbour"])
    seen = site.times[np.isfinite(site.surge)] if shifted else None
    if ours := [step for step in new if step.blame == "site"]:
        yield Message(
            f"The gauge's datum seems to step: {_listed(ours)}. Check it against a benchmark. To "
            f"put the earlier levels on the latest datum, add {shift_line(ours, shifted, seen)}.",
            Weight.REVIEW,
            Concerns.WATER,
            code="datum_step",
        )
    if unsure := [step for step in new if step.blame == "either"]:
        yield Message(
            f"The mean level steps: {_listed(unsure)}. The records cannot tell which gauge moved. "
            "Check a benchmark, or name a third gauge under `neighbours`. If it was this one, add "
            f"{shift_line(unsure, shifted, seen)}; if not, `accept` this.",
            Weight.REVIEW,
            Concerns.WATER,
            code="datum_step",
        )
    if theirs := [step for step in steps if step.blame == "neighbour"]:
        names = ", ".join(
            f"{step.neighbour} by {-step.size:+.2f} m {_when(step)}" for step in theirs
        )
        yield Message(
            f"A neighbour's datum seems to step, and not this gauge's: {names}.",
            Weight.REMARK,
            Concerns.WATER,
            code="neighbour_datum_step",
        )


def shift_line(
    steps: Sequence[DatumStep], shifted: Shifts = (), seen: np.ndarray | None = None
) -> str:
    """The config line that undoes the steps, which are in order. Its stretches do not overlap."""
    totals = np.cumsum([step.size for step in steps][::-1])[::-1]
    starts = [None, *(step.day for step in steps[:-1])]
    wanted = [
        {"from": start, "to": step.day - 1, "by": round(total, 2)}
        for start, step, total in zip(starts, steps, totals, strict=True)
        if abs(total) > SAME_DATUM / 2
    ]
    return line_to_paste(wanted, shifted, seen)


def _own_log_odds(site: Gauge, neighbour: Gauge, steps: list[Step]) -> np.ndarray:
    """Both gauges had the same sea, so they are one witness. The longer record knows it better."""
    days = [step.day for step in steps]
    ours, theirs = (measure_steps(gauge.days["mean"], days) for gauge in (site, neighbour))
    odds = [
        (_log_odds(step, our), _log_odds(step, their._replace(size=their.size + step.size)))
        for step, our, their in zip(steps, ours, theirs, strict=True)
    ]
    return np.average(np.reshape(odds, (-1, 2)), 1, [len(site.days), len(neighbour.days)])


def _log_odds(step: Step, seen: Step) -> float:
    """That the site moved, given a series that steps as much if it did, and not at all if not.

    A series that does neither has a greater error than it states.
    """
    error = max(seen.error, min(abs(seen.size), abs(seen.size - step.size)))
    return (seen.size - step.size / 2) * step.size / error**2


def _step_beside(daily: pd.Series, day: int, known: list[Step]) -> Step:
    others = [step.day for step in known if abs(step.day - day) > SAME_STEP_DAYS]
    days = sorted([day, *others])
    return measure_steps(daily, days)[days.index(day)]


def _blame(step: Step, log_odds: float, site: Gauge, neighbour: Gauge) -> Blame:
    # What is left of a step that a screening measured roughly belongs to that gauge.
    if (np.abs(site.known_steps - step.day) <= SAME_STEP_DAYS).any():
        return "site"
    if (np.abs(neighbour.known_steps - step.day) <= SAME_STEP_DAYS).any():
        return "neighbour"
    if abs(log_odds) < np.log(SURE_ODDS):
        return "either"
    return "site" if log_odds > 0 else "neighbour"


def _untold(site: Gauge, steps: list[DatumStep]) -> list[DatumStep]:
    """In order, less repeats and those that the site's own analysis takes out and reports."""
    if not steps:
        return []
    from surgemax.hazard.water.mean_level import find_jump  # loads statsmodels

    told, new = list(site.known_steps.astype("datetime64[D]")), []
    level, mean, tide = (site.hourly[key].to_numpy() for key in ("level", "mean_level", "tide"))
    days = site.times[::24]  # as the water level's stage looks for one
    jump = find_jump(decimal_years(days), daily_means(level - tide - datum_shifts(mean)))
    for step in sorted(steps, key=lambda step: (step.blame != "site", step.error)):
        is_jump = jump and jump.size * step.size > 0 and _near(step, days[jump.day], YEAR_DAYS)
        if not is_jump and not any(_near(step, day, SAME_STEP_DAYS) for day in told):
            told += [step.last_before, step.day]
            new.append(step)
    return sorted(new)


def _near(step: DatumStep, time: np.datetime64, days: int) -> bool:
    return bool(step.last_before - days <= time <= step.day + days)


def _listed(steps: Sequence[DatumStep]) -> str:
    return ", ".join(f"{s.size:+.2f} m against {s.neighbour} {_when(s)}" for s in steps)


def _when(step: DatumStep) -> str:
    if step.last_before < step.day - MONTH_DAYS:
        return f"between {step.last_before} and {step.day}"
    return f"about {step.day}"
