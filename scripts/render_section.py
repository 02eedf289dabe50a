"""Draw and write one station's section of the report, also if the station failed."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from surgemax.atomic import write_text
from surgemax.extremes.diagnostics import gap_adjusted
from surgemax.pipeline.frames import read_frame
from surgemax.pipeline.job import Job, read_json, run_job, write_json
from surgemax.reporting import station_plots
from surgemax.reporting.labels import identify
from surgemax.reporting.page import render_section
from surgemax.reporting.style import as_svg


def main(job: Job) -> None:
    accounts = {Path(path).stem: read_json(path) for path in job.input.accounts}
    station, review = identify(job.params.station, accounts["read"]), accounts["review"]
    context = {
        "station": station,
        "accounts": accounts,
        "failure": review["failure"],
        "settings": job.params.settings,
    }
    context["notes"] = [note for account in accounts.values() for note in account["notes"]]
    overview = asdict(station) | {
        key: review.get(key) for key in ("failure", "estimator", "reason", "cautions")
    }
    if not review["failure"]:
        tables = {Path(path).stem: read_frame(path) for path in job.input.tables}
        truth = read_json(job.input.truth[0]) if job.input.truth else None
        context |= {name: table.to_dict("records") for name, table in tables.items()}
        context |= {
            "truth": truth,
            "plots": draw(tables, read_frame(job.input.tide), review["trend"], truth),
        }
        overview["levels"] = context["recommended"]
    write_text(job.output.section, render_section(context))
    write_json(job.output.overview, overview)


def draw(tables: dict[str, Any], hourly: Any, trend: Any, truth: Any) -> dict[str, bytes]:
    maxima, fits = tables["maxima"], tables["fits"]
    figures = {
        "levels": station_plots.return_level_plot(fits, maxima, tables["recommended"], truth),
        "completeness": station_plots.completeness_plot(tables["completeness"]),
        "maxima": station_plots.maxima_plot(maxima, trend, tables.get("true_maxima")),
        "event": station_plots.event_plot(hourly, tables["largest_surges"]["time"][0]),
    }
    exposure = fits.set_index("estimator").loc["exposure"]
    if exposure["converged"]:
        adjusted = gap_adjusted(maxima, *exposure[["location", "scale", "shape"]])
        figures |= {
            name: station_plots.agreement_plot(adjusted, name) for name in ("probability", "level")
        }
    return {name: as_svg(figure) for name, figure in figures.items()}


if __name__ == "__main__":
    run_job(snakemake, main)  # type: ignore[name-defined]
