"""The level to build to: the still-water fit under a projection of sea-level rise."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from surgemax.common.errors import PassingError, SurgemaxError
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.config.keywords import Keywords
from surgemax.config.outside_data import DesignSettings
from surgemax.hazard.design import levels
from surgemax.hazard.design.ar6 import shipped_projection
from surgemax.hazard.design.baseline import Tie, tie_to_record
from surgemax.hazard.design.files import read_projection
from surgemax.hazard.design.noaa import NETCDF_SCENARIOS, NOAA_SCENARIOS
from surgemax.hazard.design.projection import Projection, Scenario, scenario_name
from surgemax.hazard.water.datums import last_year
from surgemax.hazard.water.mean_curve import mean_curve
from surgemax.records.side_files.cells import ASSUMED
from surgemax.report.labels import span
from surgemax.station.answer.water import NoWater, StillWater
from surgemax.station.as_read.source import Source, position
from surgemax.station.result import UNSTORED, Result, as_written, stored

FAR_FROM_PROJECTED, DANGEROUSLY_FAR = 0.07, 0.10  # metres
PROJECTION_COLUMNS = ["scenario", "year", "quantile", "rise"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Design(Result):
    """Both tables are empty if the stage was `skipped`, which then says why."""

    STAGE = "design"
    levels: pd.DataFrame = stored("design_levels.csv", optional=True)
    future: pd.DataFrame = stored("future_levels.csv", optional=True)
    skipped: str | None = None
    fault: str | None = None  # the code of the error behind that
    basis: str = ""  # the projection and its site, in words
    baseline_level: float | None = None  # the mean level that the rises are added to
    yearly_by: dict[str, int | None] = field(default_factory=dict)
    # `scenario, year, quantile, rise` as understood, in metres from the baseline
    projection: pd.DataFrame = stored("projection.csv", optional=True)
    extended_after: int | None = None  # later rises continue the IPCC's
    units: str | None = None  # of the source
    units_from: str = ""  # such as "the headings", "`design.units`" or "assumed"
    baseline: list[int] | None = None  # its first and last year
    baseline_from: str = ""
    scenarios: Mapping[str, Scenario] = field(default_factory=dict, metadata=UNSTORED)  # as used


def design_for_rise(source: Source, water: StillWater | NoWater, settings: Keywords) -> Design:
    """Whatever stands in the way, the still-water levels are still given."""
    if isinstance(water, NoWater):
        return Design(skipped=water.skipped, fault="surge_only")
    design, place = settings.design, position(source, settings)
    try:
        path = design.projections and Path(design.projections).expanduser()
        if path:
            return _design(
                read_projection(path, place, design.units, design.baseline), water, design
            )
        return _design(shipped_projection(place), water, design)
    except PassingError:
        raise
    except SurgemaxError as error:
        text = f"There is no design level. {error}"
        # It is a fault to be mended if the user asked for something of their own.
        weight = Weight.NOTE if design == DesignSettings(period=design.period) else Weight.REVIEW
        return Design(
            skipped=text,
            fault=error.code,
            notes=[Message(text, weight, Concerns.WATER, code="no_design_level")],
        )


def _design(projection: Projection, water: StillWater, design: DesignSettings) -> Design:
    chosen, notes = _chosen(projection, design)
    first_given = min(int(scenario.years[0]) for scenario in chosen.values())
    # A later `water.year` must not swallow the rise that is projected until then.
    start = min(water.year, max(first_given, last_year(water.hourly)))
    zero = float(np.mean(projection.baseline or start))
    scenarios = {name: scenario.from_zero_in(zero) for name, scenario in chosen.items()}
    _check_life(scenarios, design.life)
    if projection.baseline:
        tie = tie_to_record(water.hourly, projection.baseline, _middle(projection, zero))
        base = tie.level
        notes += _on_tie(tie, projection.baseline)
    else:
        base, now = float(mean_curve(water.hourly).at(start + 0.5)), np.array([start])
        scenarios = {n: replace(s, rises=s.rises - s.median(now)) for n, s in scenarios.items()}
        notes.append(
            _remark(
                f"{projection.source} states no baseline, so only its rise after {start} is "
                "added, to that year's mean level. Otherwise set `design.baseline`.",
                code="no_baseline",
            )
        )
    notes += [*projection.notes, *_on_settings(projection, water, design)]
    todays = dict(zip(water.levels["period"], water.levels["predictive"] - water.rise, strict=True))
    hazard = levels.Hazard.of(water.posterior.fit, list(todays))
    first_year, after = min(first_given, design.life[0]), projection.extended_after or math.inf
    future = levels.future_levels(hazard, base, scenarios, first_year, todays, design.life)
    to_build = levels.design_levels(hazard, base, scenarios, design.life, todays)
    basis = " at ".join(filter(None, [projection.source, projection.site]))
    text = f"Sea-level rise is from {basis}."
    return Design(
        levels=as_written(to_build).assign(datum=water.datum_name, extended=design.life[1] > after),
        future=as_written(future).assign(extended=future["year"] > after, datum=water.datum_name),
        scenarios=scenarios,
        basis=basis,
        baseline_level=base,
        projection=as_written(_as_table(chosen)),
        extended_after=projection.extended_after,
        units=projection.units,
        units_from=projection.units_from,
        baseline=list(projection.baseline) if projection.baseline else None,
        baseline_from=projection.baseline_from if projection.baseline else "",
        yearly_by={
            name: levels.year_of_yearly(
                hazard, base, scenario, todays[design.period or max(todays)]
            )
            for name, scenario in scenarios.items()
        },
        notes=[Message(text, Weight.ROUTINE, Concerns.WATER, code="rise_source"), *notes],
    )


def _middle(projection: Projection, zero: float) -> Scenario:
    """By rise, and of all that it holds, so that no scenario's levels hang on the others chosen."""
    held = [scenario.from_zero_in(zero) for scenario in projection.scenarios.values()]
    last = np.array([min(scenario.years[-1] for scenario in held)])
    return sorted(held, key=lambda scenario: scenario.rise(last, np.zeros(1)).item())[
        len(held) // 2
    ]


def _as_table(scenarios: dict[str, Scenario]) -> pd.DataFrame:
    rows = [
        (name, int(year) if year % 1 == 0 else year, round(quantile, 6), rise)
        for name, scenario in scenarios.items()
        for year, rises in zip(scenario.years, scenario.rises.T, strict=True)
        for quantile, rise in zip(scenario.quantiles, rises, strict=True)
    ]
    return pd.DataFrame(rows, columns=PROJECTION_COLUMNS)


def _chosen(
    projection: Projection, design: DesignSettings
) -> tuple[dict[str, Scenario], list[str]]:
    held, usual = projection.scenarios, DesignSettings().scenarios
    spelled = {scenario_name(name): name for name in held}
    for alias, name in (NOAA_SCENARIOS | NETCDF_SCENARIOS).items():
        if name in held:
            spelled.setdefault(alias.lower(), name)
    found = {name: spelled.get(scenario_name(name)) for name in design.scenarios}
    names, notes = list(filter(None, found.values())), list[str]()
    if design.scenarios == usual:  # which leaves out none but the IPCC's other two
        spare = [spelled.get(name) for name in ("ssp119", "ssp370") if len(names) == len(usual)]
        names = [name for name in held if name not in spare]
    elif unknown := [name for name, own in found.items() if not own]:
        text = (
            f"`design.scenarios`: the projection has no {', '.join(unknown)}. Choose from "
            f"{', '.join(held)}."
        )
        if not names:
            raise SurgemaxError(text, code="scenario_unknown")
        notes.append(Message(text, Weight.REVIEW, Concerns.WATER, code="scenario_unknown"))
    if design.projections and (unused := [name for name in held if name not in names]):
        text = f"`design.scenarios` leaves out {', '.join(unused)}, of {projection.source}."
        notes.append(Message(text, Weight.NOTE, Concerns.WATER, code="scenario_unused"))
    return {name: held[name] for name in names}, notes


def _check_life(scenarios: dict[str, Scenario], life: tuple[int, int]) -> None:
    first = max(scenario.years[0] for scenario in scenarios.values())
    last = min(scenario.years[-1] for scenario in scenarios.values())
    if life[0] < first or life[1] > last or first == last:
        raise SurgemaxError(
            f"`design.life` is {life[0]}-{life[1]}, but the projection covers "
            f"{np.ceil(first):.0f}-{last:.0f}. Change it, or give a longer one as "
            "`design.projections`.",
            code="life_not_covered",
        )


def _on_tie(tie: Tie, baseline: tuple[int, int]) -> Iterator[Message]:
    years = span(baseline)
    if tie.bridged_from:
        yield _remark(
            f"The record holds too little of {years}, the projection's baseline. That mean level "
            f"is taken as {tie.level:.2f} m: the one of {span(tie.bridged_from)}, moved by the "
            "projected rise in between.",
            code="baseline_bridged",
        )
    if abs(excess := tie.seen - tie.projected) > FAR_FROM_PROJECTED:
        yield Message(
            f"From {years} to the record's last five years the sea moved by {tie.seen:+.2f} m, "
            f"where {tie.projected:+.2f} m was projected, so the design level may be too "
            f"{'low' if excess > 0 else 'high'}. Check the datum; if the land "
            f"{'sinks' if excess > 0 else 'rises'}, give a local rise as `design.projections`.",
            Weight.REVIEW if excess > DANGEROUSLY_FAR else Weight.REMARK,
            Concerns.WATER,
            code="rise_unlike_projected",
        )


def _on_settings(
    projection: Projection, water: StillWater, design: DesignSettings
) -> Iterator[Message]:
    if projection.units_from == ASSUMED:
        text = f"{projection.source} states no unit, so metres were taken. Else set `design.units`."
        yield Message(text, Weight.NOTE, Concerns.WATER, code="rise_unit_assumed")
    if (last := projection.extended_after) and design.life[1] > last:
        yield _remark(
            f"The IPCC's local rises end in {last}. Later ones are its global rise, plus the local "
            "difference continued at its last rate.",
            code="rise_extended",
        )
    if projection.is_global:
        yield _remark(
            f"{projection.source} holds the global mean rise, without local land motion.",
            code="rise_global",
        )
    if water.rise:
        yield _remark(
            "`water.rise` is in the still-water levels only. The design levels take their rise "
            "from the projection, so that none is counted twice. Allowances count from the level "
            "without it.",
            code="rise_not_added",
        )


def _remark(text: str, code: str) -> Message:
    return Message(text, Weight.REMARK, Concerns.WATER, code)
