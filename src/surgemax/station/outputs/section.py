"""One station's section of the report, and its overview for the summaries."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from surgemax.common.atomic import write_text
from surgemax.extremes.bayesian.positions import gap_adjusted
from surgemax.hazard.neighbours.suggestions import suggest_neighbours
from surgemax.report.figures import answer_plots, station_plots
from surgemax.report.figures.design import design_plot
from surgemax.report.figures.flood_days import flood_days_plot
from surgemax.report.figures.hydrograph import hydrograph_plot
from surgemax.report.figures.style import as_svg, panel, shorten
from surgemax.report.labels import Identity, length, water_basis
from surgemax.report.page.render import render_section
from surgemax.report.page.sketches import finding_sketches, highest_sketches
from surgemax.report.page.track_map import TrackMap, track_map
from surgemax.station.answer.headline import Headline
from surgemax.station.answer.water import StillWater
from surgemax.station.as_read.demo import Truth
from surgemax.station.bundle import Answer, AsRead
from surgemax.station.outputs.json_files import write_json
from surgemax.station.outputs.overview import failed_overview, overview_of
from surgemax.station.outputs.sheet import sheet_of
from surgemax.station.result import Result
from surgemax.station.review import Review

LARGE = (6.4, 3.9)  # inches


def write_section(
    folder: Path,
    station: Identity,
    settings: Mapping[str, Any],
    record: AsRead,
    answer: Answer,
    review: Review,
    truth: tuple[Truth, pd.DataFrame] | None = None,
) -> None:
    """Write section.html and overview.json."""
    write_text(
        folder / "section.html", section_of(station, settings, record, answer, review, truth)
    )
    write_json(folder / "overview.json", overview_of(station, answer.water, review, answer.design))


def section_of(
    station: Identity,
    settings: Mapping[str, Any],
    record: AsRead,
    answer: Answer,
    review: Review,
    truth: tuple[Truth, pd.DataFrame] | None = None,
) -> str:
    """The station's part of the page. Only the synthetic gauge has a `truth`."""
    parts = [*vars(record).values(), *vars(answer).values(), review]
    results = [part for part in parts if isinstance(part, Result)]
    true_fit, true_maxima = (asdict(truth[0]), truth[1]) if truth else (None, None)
    screened, zero = (
        answer.screened,
        answer.water.zero if isinstance(answer.water, StillWater) else 0,
    )
    read, kept = (
        hourly.assign(**hourly[["level", "mean_level"]] - zero)
        for hourly in (record.tide.hourly, screened.hourly)
    )
    context = _context(station, settings, {result.STAGE: result.account() for result in results})
    context |= {
        Path(name).stem: table.to_dict("records")
        for result in results
        for name, table in result.tables().items()
        if name.endswith(".csv")
    }
    figures = _answer_figures(answer, review, true_fit)
    figures |= _record_figures(record, read, review, true_fit, true_maxima)
    context |= {
        "truth": true_fit,
        "notes": review.messages.query("weight in ('note', 'routine')")["text"].tolist(),
        "period": review.period or settings["return_periods"][-1],
        "basis": water_basis(answer.water.account())
        if isinstance(answer.water, StillWater)
        else "",
        "sheet": sheet_of(record, answer, review, settings),
        "suggestions": _suggestions(station, answer, settings),
        "plots": {name: as_svg(figure) for name, figure in figures.items()},
        "highest": highest_sketches(
            read, kept, screened.surge, screened.maxima, answer.cyclones.felt
        ),
        "map": _map(station, answer),
        "cyclone_notes": [note for note in answer.cyclones.notes if note not in review.cautions],
        "suspects": finding_sketches(read, kept, screened.findings, screened.maxima),
    }
    return render_section(context)


def write_failed_section(
    folder: Path,
    station: Identity,
    settings: Mapping[str, Any],
    accounts: Mapping[str, Mapping[str, Any]],
    failure: str,
) -> None:
    """The same files for a station with no levels, from the accounts that it has."""
    write_text(folder / "section.html", failed_section(station, settings, accounts, failure))
    write_json(folder / "overview.json", failed_overview(station, failure))


def failed_section(
    station: Identity,
    settings: Mapping[str, Any],
    accounts: Mapping[str, Mapping[str, Any]],
    failure: str,
) -> str:
    """That station's part of the page."""
    return render_section(_context(station, settings, accounts) | {"failure": failure})


def draw_surge(
    axes: Axes,
    headline: Headline,
    recommended: pd.DataFrame,
    truth: Mapping[str, float] | None = None,
    unit: str = "m",
    period: int | None = None,
) -> None:
    """The return-level plot of the surge."""
    posterior = headline.posterior
    gauge_only = posterior.gauge_only if posterior.has_floods else None
    answer_plots.draw_posterior(
        axes,
        posterior.fit,
        posterior.record,
        recommended,
        gauge_only=gauge_only,
        truth=truth,
        unit=unit,
        graded=period,
    )
    axes.set_ylabel(f"Surge ({unit})")


def draw_water(axes: Axes, water: StillWater, unit: str = "m", period: int | None = None) -> None:
    """The return-level plot of the still water."""
    posterior = water.posterior
    answer_plots.draw_posterior(
        axes,
        posterior.fit,
        posterior.record,
        water.levels,
        base=water.mean_level + water.rise,
        gauge_only=posterior.gauge_only if posterior.has_floods else None,
        unit=unit,
        graded=period,
    )
    axes.set_ylabel(f"Still water ({unit} above {shorten(water.datum_name, 32)})")


def _suggestions(station: Identity, answer: Answer, settings: Mapping[str, Any]) -> list[Any]:
    if station.synthetic or answer.neighbours.table["used"].any():
        return []
    place, taken = (station.latitude, station.longitude), settings.get("neighbours", [])
    return suggest_neighbours(station.id, *place, station.name, taken).to_dict("records")


def _map(station: Identity, answer: Answer) -> TrackMap | None:
    storms = answer.screened.cyclones
    if storms.empty or station.latitude is None or station.longitude is None:
        return None
    return track_map(storms, answer.cyclones.points, station.latitude, station.longitude)


def _context(
    station: Identity, settings: Mapping[str, Any], accounts: Mapping[str, Mapping[str, Any]]
) -> dict[str, Any]:
    notes: Sequence[str] = [note for account in accounts.values() for note in account["notes"]]
    return {
        "station": station,
        "accounts": accounts,
        "failure": None,
        "settings": settings,
        "notes": list(dict.fromkeys(notes)),
    }


def _answer_figures(
    answer: Answer, review: Review, truth: Mapping[str, float] | None
) -> dict[str, Figure]:
    headline, opinions, unit = answer.headline, answer.opinions, review.display_units
    period = review.period or headline.levels["period"].max()
    surge, axes = panel(*LARGE)
    draw_surge(axes, headline, review.recommended, truth, unit, period)
    figures = {"surge": surge}
    if isinstance(water := answer.water, StillWater):
        figures |= _water_figures(water, answer, period, unit)
    if len(opinions.table):
        figures["opinions"] = answer_plots.opinions_plot(headline.levels, opinions.table)
    if opinions.threshold is not None and opinions.thresholds["level"].notna().any():
        graded = headline.levels[headline.levels["period"] == period].iloc[0]
        plot = answer_plots.threshold_plot(opinions.thresholds, opinions.threshold, graded)
        figures["threshold"] = plot
    fit = headline.posterior.gauge_only
    adjusted = gap_adjusted(answer.screened.maxima, fit.location, fit.scale, fit.shape)
    for name in ("probability", "level") if len(adjusted) > 2 else ():
        figures[name] = station_plots.agreement_plot(adjusted, name, "bayes")
    return figures


def _water_figures(water: StillWater, answer: Answer, period: int, unit: str) -> dict[str, Figure]:
    design, flooding, digits = answer.design, answer.flooding, len(length(water.mean_level, unit))
    figure, axes = panel(*LARGE, digits)
    draw_water(axes, water, unit, period)
    figures = {"water": figure}
    if len(design.levels):
        tables = design.levels, design.future, design.yearly_by
        figures["design"] = design_plot(*tables, digits, period, water.year, unit)
    if len(flooding.days):
        figures["flood_days"] = flood_days_plot(flooding.days, water.datum, unit)
    if len(flooding.hydrograph):
        figures["hydrograph"] = hydrograph_plot(flooding.hydrograph, water.datum, unit)
    return figures


def _record_figures(
    record: AsRead,
    hourly: pd.DataFrame,
    review: Review,
    truth: Mapping[str, float] | None,
    true_maxima: pd.DataFrame | None,
) -> dict[str, Figure]:
    maxima, fits = record.maxima.table, record.levels.fits
    figures = {
        "completeness": station_plots.completeness_plot(record.completeness.table),
        "maxima": station_plots.maxima_plot(maxima, review.trend, true_maxima),
    }
    if review.estimator != "bayes":  # which alone rests on the screened surges that are sketched
        figures["event"] = station_plots.event_plot(hourly, review.largest["time"][0])
    if fits["converged"].any():
        figures["levels"] = station_plots.return_level_plot(fits, maxima, review.recommended, truth)
    return figures
