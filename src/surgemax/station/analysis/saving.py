"""Write one station's analysis as the files that the workflow's `stations` target would."""

import shutil
from collections.abc import Callable
from concurrent.futures import Executor, wait
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from surgemax.common.atomic import atomic_path, write_text
from surgemax.common.errors import SurgemaxError
from surgemax.config.per_station import settings_shown
from surgemax.config.settings import StationSettings
from surgemax.config.station import Station
from surgemax.paper.stations import paper_id
from surgemax.report.labels import Identity
from surgemax.station.analysis.drawing import house_style
from surgemax.station.outputs.answer_store import write_fits, write_screened
from surgemax.station.outputs.layout import WORKFLOW_STAMP, station_folder
from surgemax.station.outputs.provenance import write_provenance
from surgemax.station.outputs.report import write_report
from surgemax.station.outputs.store import write_result
from surgemax.station.result import Result
from surgemax.station.run import Stages


def save_results(
    steps: Stages, station: Identity, results: Path, helper: Executor | None = None
) -> Path:
    """Run the stages that are left, write everything, and return the report's path.

    A record or a setting that cannot serve fails before anything is written. A `helper` process
    fits the paper's estimators and draws Figures 5 and 6 meanwhile.
    """
    if steps.settings.figures.station not in (None, station.id):
        raise SurgemaxError(f"`figures.station` must be this station's id, {station.id!r}.")
    with house_style(), TemporaryDirectory() as scratch:
        if helper:
            steps.start("levels", helper)
            steps.start("trial", helper)
        draw = _drawing(steps, station, Path(scratch))
        drawing = helper.submit(draw) if helper else None
        try:
            _ = steps.answer, steps.review  # in this order, as only the review needs the helper
            _write_station(steps, station, results)
            (drawing.result if drawing else draw)()
        finally:
            if drawing and not drawing.cancel():
                wait([drawing])  # before its folder goes
        for figure in Path(scratch).glob("figures/*"):
            with atomic_path(results / "figures" / figure.name) as partial_file:
                shutil.copyfile(figure, partial_file)
    write_text(results / "checks/stations.txt", f"{station.id}\n")
    return results / "report.html"


def _drawing(steps: Stages, station: Identity, scratch: Path) -> Callable[[], None]:
    from surgemax.report.figures.decomposition import example_year
    from surgemax.station.outputs.figures import write_figures

    settings, drawn = steps.settings, (steps.tide, steps.surge, steps.maxima, steps.completeness)
    example_year(steps.maxima.table, settings.figures.year)
    tables = {name: table for result in drawn for name, table in result.tables().items()}
    wanted, month = dict(settings.figures), settings.blocks.first_month
    return partial(write_figures, scratch, [station], wanted, month, tables)


def _write_station(steps: Stages, station: Identity, results: Path) -> None:
    from surgemax.station.outputs.section import write_section
    from surgemax.station.outputs.tables import write_comparison, write_level_tables

    settings, folder = steps.settings, station_folder(results, station.id)
    plain = settings.model_dump(mode="json")
    entry = {key: plain[key] for key in Station.model_fields}
    shared = {key: plain[key] for key in StationSettings.model_fields}
    for stamp in results.glob(f"stations/*/{WORKFLOW_STAMP}"):  # the shared tables change too
        stamp.unlink()
    answer, first = steps.answer, [steps.first_tide] if settings.plain()["exclude_flags"] else []
    parts = [*vars(steps.as_read).values(), *vars(answer).values()]
    for result in (*first, *parts, steps.screened_alone, steps.checks, steps.review):
        if isinstance(result, Result):
            write_result(folder, result)
    write_screened(folder, answer.screened, answer.cyclones)
    write_fits(folder, answer.headline, answer.water)
    shown = settings_shown(entry, shared)
    write_section(folder, station, shown, steps.as_read, steps.answer, steps.review)
    write_level_tables(results, [station])
    if match := paper_id(station.id, settings.record):
        write_comparison(results, {station.id: match})
    write_report(results, [station.id], settings.return_periods)
    write_provenance(results / "provenance/stations.json", shared | {"stations": [entry]})
