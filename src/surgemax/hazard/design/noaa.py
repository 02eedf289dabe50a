"""NOAA's scenarios of 2022 (Sweet and others), as its table or its NetCDF file of gauges."""

import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.lengths import METRES_IN
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.hazard.design.plain import LATITUDE, LONGITUDE, Points, as_scenario, years_across
from surgemax.hazard.design.projection import LIKELY, Projection, Scenario
from surgemax.hazard.design.sites import Position, describe_site, nearest_site
from surgemax.records.gauges.tables.header import unit_in
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.side_files import cells
from surgemax.records.side_files.opening import damaged
from surgemax.records.side_files.table import SmallTable

NOAA_BASELINE, NETCDF_BASELINE = (2005, 2005), (2000, 2000)
NOAA_SCENARIOS = {
    "0.3": "low",
    "0.5": "intermediate-low",
    "1.0": "intermediate",
    "1.5": "intermediate-high",
    "2.0": "high",
}
NETCDF_SCENARIOS = dict(
    zip(("Low", "IntLow", "Int", "IntHigh", "High"), NOAA_SCENARIOS.values(), strict=True)
)
NOAA_QUANTILES = {"LOW": LIKELY[0], "MED": 0.5, "HIGH": LIKELY[1]}


def is_noaa_table(table: SmallTable) -> bool:
    """Whether a table has NOAA's columns."""
    names = set(map(fold, table.names))
    has_position = table.find(LATITUDE) is not None and table.find(LONGITUDE) is not None
    return {"psmsl site", "scenario"} <= names and has_position


def table_projection(table: SmallTable, source: str, position: Position) -> Projection:
    """The five scenarios at the nearest site."""
    table.check_widths()
    years, names = years_across(table), table.cells(table.find("psmsl site"))
    counts = list(Counter(names.values()).values())
    if len(counts) > 2 and counts[-1] < min(counts[:-1]):
        raise damaged("design.projections", table.label, "its last site lacks some rows")
    # The global mean has no position, and a cell with no projection has only zeros.
    north, east = (
        cells.numbers(table, table.names[at or 0], table.cells(at))
        for at in map(table.find, (LATITUDE, LONGITUDE))
    )
    sites = {
        names[line]: (north[line], east[line])
        for line, row in table.rows.items()
        if line in north and line in east and any(cells.number(row[at]) for at in years)
    }
    if not sites:
        raise SurgemaxError(
            f"{table.label} has no site with a position. Give NOAA's whole table.", code="no_rises"
        )
    is_gauge = np.array([not name.startswith("grid") for name in sites])
    latitudes, longitudes = np.array(list(sites.values())).T
    site, distance = nearest_site(position, latitudes, longitudes, is_gauge)
    name = list(sites)[site]
    own = replace(
        table, rows={line: row for line, row in table.rows.items() if names[line] == name}
    )
    title = name.replace("_", " ").title() if is_gauge[site] else ""
    where = describe_site(title, *sites[name], distance)
    return Projection(source, where, NOAA_BASELINE, _scenarios(own, years), units="cm")


def _scenarios(table: SmallTable, years: dict[int, float]) -> dict[str, Scenario]:
    lines: dict[str, dict[float, int]] = {}
    for line, label in table.cells(table.find("scenario")).items():
        metres, _, end = re.sub(r"\s", "", label).partition("-")
        if metres not in NOAA_SCENARIOS or end.upper() not in NOAA_QUANTILES:
            raise SurgemaxError(
                f"{table.where(line)}: {label!r} is none of NOAA's scenarios, such as `1.0 - MED`.",
                code="rises_faulty",
            )
        lines.setdefault(NOAA_SCENARIOS[metres], {})[NOAA_QUANTILES[end.upper()]] = line
    rises = {at: cells.lengths(table, at, unit_in(table.names[at]) or "cm") for at in years}
    scenarios = {}
    for name in filter(lines.__contains__, NOAA_SCENARIOS.values()):
        points: Points = {}
        for at, year in years.items():
            # Rounding to centimetres, and NOAA's use of observed trends, can swap near values.
            held = sorted((rises[at][n], n) for n in lines[name].values() if n in rises[at])
            if held:
                ranked = zip(sorted(lines[name]), held, strict=False)
                points[year] = {quantile: (line, rise) for quantile, (rise, line) in ranked}
        scenarios[name] = as_scenario(points, table)[0]
    return scenarios


def is_noaa_netcdf(file: Any) -> bool:
    """Whether an open NetCDF file has NOAA's totals at gauges."""
    return "tg" in file.variables and any(
        f"rsl_total_{n}" in file.variables for n in NETCDF_SCENARIOS
    )


def gauges_projection(file: Any, source: str, position: Position) -> Projection:
    """The totals at the nearest gauge. The file's other variables are their parts."""
    north, east, years = (np.asarray(file[name][:], float) for name in ("lat", "lon", "years"))
    site, distance = nearest_site(position, north, east, np.ones(len(north), bool))
    quantiles, scenarios, unit = np.asarray(file["percentiles"][:]) / 100, {}, "mm"
    for key, name in NETCDF_SCENARIOS.items():
        if (total := file.variables.get(f"rsl_total_{key}")) is not None:
            order = [total.dimensions.index(each) for each in ("percentiles", "years", "tg")]
            rises = np.ma.filled(total[:].astype(float), np.nan).transpose(order)[..., site]
            whole, unit = np.isfinite(rises).all(axis=0), getattr(total, "units", unit)
            if not whole.any():
                raise ValueError(f"`{total.name}` is empty at {file['tg'][site]}")
            metres = np.sort(rises[:, whole], axis=0) * METRES_IN[unit]
            scenarios[name] = Scenario(years[whole], quantiles, metres)
    where = describe_site(str(file["tg"][site]), float(north[site]), float(east[site]), distance)
    text = f"NOAA flags a possible issue at {where}."
    is_flagged = "QC_flag" in file.variables and file["QC_flag"][site] == 1
    notes = [Message(text, Weight.REMARK, Concerns.WATER, code="projection_flagged")]
    notes = notes if is_flagged else []
    return Projection(source, where, NETCDF_BASELINE, scenarios, units=unit, notes=tuple(notes))
