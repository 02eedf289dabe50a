"""Write one station's analysis as the files that the workflow's `stations` target would."""

from pathlib import Path

from surgemax.analysis.drawing import house_style
from surgemax.atomic import write_text
from surgemax.config.per_station import settings_shown
from surgemax.config.settings import StationSettings
from surgemax.config.station import Station
from surgemax.errors import SurgemaxError
from surgemax.outputs.layout import WORKFLOW_STAMP, station_folder
from surgemax.outputs.provenance import write_provenance
from surgemax.outputs.report import write_report
from surgemax.outputs.store import write_result
from surgemax.paper.stations import paper_id
from surgemax.reporting.labels import Identity
from surgemax.stages.run import Stages
from surgemax.stages.wiring import STAGES


def save_results(steps: Stages, station: Identity, results: Path, helper: object = None) -> Path:
    """Run the stages that are left, write everything, and return the report's path.

    `helper` is not used.
    """
    settings, folder = steps.settings, station_folder(results, station.id)
    if settings.figures.station not in (None, station.id):
        raise SurgemaxError(f"`figures.station` must be this station's id, {station.id!r}.")
    plain = settings.model_dump(mode="json")
    entry = {key: plain[key] for key in Station.model_fields}
    shared = {key: plain[key] for key in StationSettings.model_fields}
    with house_style():
        from surgemax.outputs.figures import write_figures
        from surgemax.outputs.section import write_section
        from surgemax.outputs.tables import write_comparison, write_level_tables
        from surgemax.reporting.figures.decomposition import example_year

        # A record or a setting that cannot serve fails here, before any writing.
        example_year(steps.maxima.table, settings.figures.year)
        stored = [name for name, stage in STAGES.items() if stage.is_stored(settings.plain())]
        done = [getattr(steps, name) for name in stored]

        for stamp in results.glob(f"stations/*/{WORKFLOW_STAMP}"):  # the shared tables change too
            stamp.unlink()
        for result in done:
            write_result(folder, result)
        shown = settings_shown(entry, shared)
        write_section(folder, station, shown, steps.as_read, steps.answer, steps.review)
        write_level_tables(results, [station])
        if match := paper_id(station.id, settings.record):
            write_comparison(results, {station.id: match})
        write_report(results, [station.id], settings.return_periods)
        write_figures(results, [station], plain["figures"], settings.blocks.first_month)
    write_provenance(results / "provenance/stations.json", shared | {"stations": [entry]})
    write_text(results / "checks/stations.txt", f"{station.id}\n")
    return results / "report.html"
