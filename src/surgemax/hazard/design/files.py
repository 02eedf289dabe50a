"""A user's own projections: AR6's NetCDF, NASA's workbook, NOAA's files or a plain table."""

import io
from dataclasses import replace
from pathlib import Path

from surgemax.common.errors import SurgemaxError
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.hazard.design import noaa
from surgemax.hazard.design.ar6 import official_projection
from surgemax.hazard.design.plain import LAYOUT, is_header, plain_projection, unused_note
from surgemax.hazard.design.projection import AR6_BASELINE, Projection
from surgemax.hazard.design.sites import Position
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.side_files.opening import damaged, side_sources
from surgemax.records.side_files.statements import Years
from surgemax.records.side_files.table import SmallTable, find_table, some

KEY = "design.projections"
NASA_COLUMNS = {"process", "confidence", "scenario", "quantile"}


def read_projection(
    path: Path, position: Position, units: str | None = None, baseline: Years | None = None
) -> Projection:
    """The file's kind is known by its content. `units` and `baseline` are the settings."""
    sources = side_sources(path, KEY)
    if len(sources) == 1 and sources[0].is_netcdf:
        projection = _from_netcdf(sources[0].text, path, position)
    else:
        tables = [table for source in sources if (table := find_table(source, is_header))]
        projection = _from_tables(tables, path, position, units, baseline)
    if units and projection.units_from == "the format" and units != projection.units:
        raise SurgemaxError(
            f"{path} is in {projection.units}, not {units}. Remove `design.units`.",
            code="unit_unclear",
        )
    if not baseline or baseline == projection.baseline:
        return projection
    notes = projection.notes
    if stated := projection.baseline:
        text = (
            f"`design.baseline` is {baseline[0]}-{baseline[1]}, and was used, but {path.name} "
            f"starts from {stated[0]}-{stated[1]}. Remove the setting, or correct the file."
        )
        notes += (Message(text, Weight.REVIEW, Concerns.WATER, code="baseline_overruled"),)
    return replace(projection, baseline=baseline, baseline_from="`design.baseline`", notes=notes)


def _from_netcdf(data: bytes, path: Path, position: Position) -> Projection:
    import netCDF4  # slow to load, and the shipped table does without

    # The bytes are in memory, so whatever the library calls an error, it is about them.
    try:
        if data.startswith((b"CDF\x01", b"CDF\x02")):
            from scipy.io import netcdf_file

            # In memory, the library reads past the end of a small file of version 3. Padding would
            # hide a cut, which SciPy's reader notices.
            netcdf_file(io.BytesIO(data)).close()
            data += bytes(io.DEFAULT_BUFFER_SIZE)
        with netCDF4.Dataset("projection", memory=data) as file:
            if noaa.is_noaa_netcdf(file):
                return noaa.gauges_projection(file, path.name, position)
            return official_projection(file, path, position)
    except SurgemaxError:
        raise
    except (OSError, RuntimeError, LookupError, ValueError, TypeError, AttributeError) as error:
        raise damaged(KEY, path, str(getattr(error, "strerror", None) or error)) from None


def _from_tables(
    tables: list[SmallTable],
    path: Path,
    position: Position,
    units: str | None,
    baseline: Years | None,
) -> Projection:
    if nasa := [table for table in tables if set(map(fold, table.names)) >= NASA_COLUMNS]:
        return _nasa(nasa, path, position, units)
    if official := next(filter(noaa.is_noaa_table, tables), None):
        return noaa.table_projection(official, path.name, position)
    if not tables:
        raise SurgemaxError(
            f"{path} is not a known kind of projection. A plain table needs {LAYOUT}.",
            code="no_rises",
        )
    if len(tables) > 1:
        raise SurgemaxError(
            f"There are several tables of years: {some([table.label for table in tables])}. Put "
            "the rises in one, with a `scenario` column, and save that alone.",
            code="tables_ambiguous",
        )
    return plain_projection(tables[0], path.name, position, units, baseline)


def _nasa(
    tables: list[SmallTable], path: Path, position: Position, units: str | None
) -> Projection:
    """The totals at medium confidence. The other sheets hold their parts and their rates."""
    for table in tables:
        kinds = [table.cells(table.find(name)) for name in ("process", "confidence")]
        rows = {
            line: row
            for line, row in table.rows.items()
            if [kind[line].lower() for kind in kinds] == ["total", "medium"]
        }
        if rows:
            read = plain_projection(replace(table, rows=rows), path.name, position, units)
            gauge = table.cells(table.find("psmsl id"))[min(rows)]
            others = ["the rows of low confidence, or of parts"] * (len(rows) < len(table.rows))
            site = f"the gauge PSMSL {gauge}" if gauge else read.site
            notes = tuple(unused_note(path.name, others))
            return Projection(
                path.name,
                site,
                AR6_BASELINE,
                read.scenarios,
                not site,
                units=read.units,
                notes=notes,
            )
    raise SurgemaxError(
        f"{path} has no total at medium confidence. Give the sheet `Total`.", code="no_rises"
    )
