"""Write one station's analysis as the files that the workflow's `stations` target would."""

from concurrent.futures import Executor
from functools import partial
from pathlib import Path

from surgemax.analysis.drawing import house_style
from surgemax.atomic import write_text
from surgemax.config.settings import StationSettings
from surgemax.config.station import Station
from surgemax.errors import SurgemaxError
from surgemax.outputs.layout import WORKFLOW_STAMP, station_folder
from surgemax.outputs.provenance import write_provenance
from surgemax.outputs.report import write_report
from surgemax.outputs.store import write_result
from surgemax.paper.stations import paper_id
from surgemax.reporting.figures.decomposition import example_year
from surgemax.reporting.labels import Identity
from surgemax.stages.as_read.tide import as_first
from surgemax.stages.result import Result
from surgemax.stages.run import Steps
from surgemax.stages.wiring import settings_shown


def save_results(
    steps: Steps, station: Identity, results: Path, helper: Executor | None = None
) -> Path:
    """Run the stages that are left, write everything, and return the report's path.

    A `helper` draws Figures 5 and 6 meanwhile.
    """
    settings, folder = steps.settings, station_folder(results, station.id)
    if settings.figures.station not in (None, station.id):
        raise SurgemaxError(f"`figures.station` must be this station's id, {station.id!r}.")
    # A record or a setting that cannot serve fails here, before any writing.
    example_year(steps.maxima.table, settings.figures.year)
    record, answer, review = steps.as_read, steps.answer, steps.review
    plain = settings.model_dump(mode="json")
    entry = {key: plain[key] for key in Station.model_fields}
    shared = {key: plain[key] for key in StationSettings.model_fields}

    for stamp in results.glob(f"stations/*/{WORKFLOW_STAMP}"):  # the shared tables change too
        stamp.unlink()
    drawn: list[Result] = [steps.tide, steps.surge, steps.maxima, steps.completeness]
    for result in drawn:
        write_result(folder, result)
    with house_style():
        from surgemax.outputs.figures import write_figures
        from surgemax.outputs.section import write_section
        from surgemax.outputs.tables import write_comparison, write_level_tables

        draw = partial(
            write_figures, results, [station], plain["figures"], settings.blocks.first_month
        )
        finish_figures = helper.submit(draw).result if helper else draw
        for result in (*vars(record).values(), *vars(answer).values(), review):
            if result not in drawn:
                write_result(folder, result)
        if steps.tide is not steps.first_tide:
            write_result(folder, as_first(steps.first_tide))
        write_section(folder, station, settings_shown(entry, shared), record, answer, review)
        write_level_tables(results, [station])
        if match := paper_id(station.id, settings.record):
            write_comparison(results, {station.id: match})
        write_report(results, [station.id], settings.return_periods)
        finish_figures()
    write_provenance(results / "provenance/stations.json", shared | {"stations": [entry]})
    write_text(results / "checks/stations.txt", f"{station.id}\n")
    return results / "report.html"
