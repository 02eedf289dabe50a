"""A user's own projections: AR6's NetCDF, NASA's workbook, NOAA's table or a plain one."""

import csv
import re
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from surgemax.common.errors import SurgemaxError
from surgemax.hazard.design.ar6 import netcdf_projection
from surgemax.hazard.design.projection import (
    AR6_BASELINE,
    LIKELY,
    Projection,
    Scenario,
    scenario_name,
)
from surgemax.hazard.design.sites import Position, describe_site, nearest_site
from surgemax.records.gauges.notes import Notes
from surgemax.records.gauges.options import METRES_PER_UNIT
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.gauges.text.unpacking import open_sources

MOST_HEADER_LINES = 60
SEPARATORS = "\t;,| "
FASTEST_RISE = 0.15  # metres a year; more is another unit
NOAA_BASELINE = (2005, 2005)
NOAA_SCENARIOS = {
    "0.3": "low",
    "0.5": "intermediate-low",
    "1.0": "intermediate",
    "1.5": "intermediate-high",
    "2.0": "high",
}
NOAA_QUANTILES = {"LOW": LIKELY[0], "MED": 0.5, "HIGH": LIKELY[1]}
UNITS = {
    "m": r"m|met(?:re|er)s?",
    "cm": r"cm|centimet\w+",
    "mm": r"mm|millimet\w+",
    "ft": "ft|feet",
}
PLAIN_COLUMNS = {
    LIKELY[0]: r"low|lower|min",
    LIKELY[1]: r"high|upper|max",
    0.5: r"rise|slr|median|central|change",
}
LAYOUT = "columns `year` and `rise` in metres, and perhaps `low`, `high` and `scenario`"


def read_projection(path: Path, position: Position) -> Projection:
    """The file's kind is known by its content."""
    if _is_netcdf(path):
        return netcdf_projection(path, position)
    sources = list(open_sources(path, Notes()))
    total = [source for source in sources if re.search(r"\bTotal\W*$", source.label)]
    for source in total or sources:
        lines = source.text.decode().splitlines()
        for start, separator in product(range(min(len(lines), MOST_HEADER_LINES)), SEPARATORS):
            head = [fold(cell) for cell in _cells(lines[start].lstrip("# "), separator)]
            if kind := _kind(head, _rows(lines[: start + 4], start, separator)):
                table = _frame(_rows(lines, start, separator), head, source.label)
                if kind == "plain":
                    return _plain(table, "\n".join(lines[:start]), path)
                return _noaa(table, path, position) if kind == "noaa" else _nasa(table, path)
    raise SurgemaxError(f"{path} is not a known kind of projection. A plain table needs {LAYOUT}.")


def _is_netcdf(path: Path) -> bool:
    try:
        with path.open("rb") as stream:
            return stream.read(4).startswith((b"CDF", b"\x89HDF"))
    except OSError as error:
        raise SurgemaxError(
            f"Cannot open `design.projections`, {path}: {error.strerror}."
        ) from None


def _kind(head: list[str], rows: dict[int, list[str]]) -> str | None:
    """What a line is the header of, if anything. `rows` are the next few."""
    if {"psmsl site", "scenario", "latitude", "longitude"} <= set(head):
        return "noaa"
    if {"process", "confidence", "scenario", "quantile"} <= set(head):
        return "nasa"
    first = dict(zip(head, next(iter(rows.values()), []), strict=False))
    return "plain" if re.fullmatch(r"[\d.]+", first.get("year", "")) and len(first) > 1 else None


def _rows(lines: list[str], header: int, separator: str) -> dict[int, list[str]]:
    """The cells under a header, by line number."""
    return {
        number: _cells(text, separator)
        for number, text in enumerate(lines[header + 1 :], header + 2)
        if text.strip(f"{separator} ") and not text.startswith("#")
    }


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        return re.findall(r"\S+(?: \(\w+\))?", line)
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator), [])]


def _frame(rows: dict[int, list[str]], head: list[str], label: str) -> pd.DataFrame:
    for number, cells in rows.items():
        if any(cells[len(head) :]):
            raise SurgemaxError(f"{label}, line {number}: more values than the header has columns.")
    whole = [(cells + [""] * len(head))[: len(head)] for cells in rows.values()]
    table = pd.DataFrame(whole, list(rows), head)
    return table.loc[:, ~table.columns.duplicated()]


def _numbers(cells: pd.Series, path: Path) -> np.ndarray:
    numbers = pd.to_numeric(cells.str.replace(",", "."), errors="coerce")
    if (bad := ~np.isfinite(numbers)).any():
        line = bad.idxmax()
        raise SurgemaxError(
            f"{path}, line {line}: `{cells.name}` is {cells[line]!r}. Give a number."
        )
    return numbers.to_numpy(float)


def _scenario(years: np.ndarray, quantiles: np.ndarray, rises: np.ndarray, path: Path) -> Scenario:
    order, ranks = np.argsort(years), np.argsort(quantiles)
    years, rises = years[order], rises[ranks][:, order]
    if len(years) == 0 or not 1900 <= years[0] <= years[-1] <= 2500:
        raise SurgemaxError(f"{path}: give years from 1900 to 2500, such as 2050.")
    if (np.diff(years) == 0).any() or len(set(quantiles)) < len(quantiles):
        raise SurgemaxError(
            f"{path} has two rises for one year. Give one site, and name each `scenario`."
        )
    if (np.diff(rises, axis=0) < 0).any():
        raise SurgemaxError(f"{path}: a low rise is above a higher one. Check the columns' order.")
    if (np.abs(rises) > FASTEST_RISE * np.maximum(years - 2000, 10)).any():
        raise SurgemaxError(
            f"{path}: a rise of {np.abs(rises).max():g} is too great for metres. Name the unit in "
            "the header, as in `rise_cm`."
        )
    return Scenario(years, quantiles[ranks], rises)


def _by_year(rows: pd.DataFrame, pattern: str, path: Path) -> tuple[np.ndarray, np.ndarray]:
    """The years that head a wide table's columns, and the values under them."""
    named = {name: int(found[1]) for name in rows if (found := re.fullmatch(pattern, name))}
    named = {name: year for name, year in named.items() if (rows[name] != "").any()}
    values = np.array([_numbers(rows[name], path) for name in named]).reshape(-1, len(rows)).T
    return np.array(list(named.values())), values


def _nasa(table: pd.DataFrame, path: Path) -> Projection:
    table = table[(table["process"] == "total") & (table["confidence"] == "medium")]
    if table.empty:
        raise SurgemaxError(f"{path} has no total at medium confidence. Give the sheet `Total`.")
    scenarios = {}
    for name, rows in table.groupby("scenario", sort=False):
        years, rises = _by_year(rows, r"(\d{4})", path)
        scenarios[name] = _scenario(years, _numbers(rows["quantile"], path) / 100, rises, path)
    site = f"the gauge PSMSL {table['psmsl id'].iloc[0]}" if "psmsl id" in table else ""
    return Projection(path.name, site, AR6_BASELINE, scenarios, is_global=not site)


def _noaa(table: pd.DataFrame, path: Path, position: Position) -> Projection:
    sites = table[table["latitude"].str.contains(r"\d")].drop_duplicates("psmsl site")
    if sites.empty:
        raise SurgemaxError(f"{path} has no site with a position. Give NOAA's whole table.")
    north, east = (_numbers(sites[name], path) for name in ("latitude", "longitude"))
    is_gauge = ~sites["psmsl site"].str.startswith("grid").to_numpy()
    site, distance = nearest_site(position, north, east, is_gauge)
    name = sites["psmsl site"].iloc[site]
    rows, scenarios = table[table["psmsl site"] == name], {}
    for metres, called in NOAA_SCENARIOS.items():
        wanted = {f"{metres} - {key}": quantile for key, quantile in NOAA_QUANTILES.items()}
        if len(own := rows[rows["scenario"].isin(wanted)]):
            years, rises = _by_year(own, r"rsl ?(\d{4}) cm", path)
            # Rounding to centimetres, and NOAA's use of observed trends, can swap near values.
            quantiles = np.sort(own["scenario"].map(wanted))
            scenarios[called] = _scenario(years, quantiles, np.sort(rises, axis=0) / 100, path)
    name = name.replace("_", " ").title() if is_gauge[site] else ""
    where = describe_site(name, float(north[site]), float(east[site]), distance)
    return Projection(path.name, where, NOAA_BASELINE, scenarios)


def _plain(table: pd.DataFrame, preamble: str, path: Path) -> Projection:
    columns = {q: name for name in table if (q := _quantile(name)) is not None}
    if len(columns) < sum(_quantile(name) is not None for name in table):
        raise SurgemaxError(f"{path} has two columns for one rise. It needs {LAYOUT}.")
    if not columns or not min(columns) <= 0.5 <= max(columns):
        raise SurgemaxError(f"{path} has no column of the rise. It needs {LAYOUT}.")
    stated = [unit for text in (*columns.values(), fold(preamble)) if (unit := _unit(text))]
    scenarios = {}
    names = table["scenario"].map(scenario_name) if "scenario" in table else ["own"] * len(table)
    for name, rows in table.groupby(np.asarray(names), sort=False):
        rises = [
            METRES_PER_UNIT[_unit(column) or [*stated, "m"][0]] * _numbers(rows[column], path)
            for column in columns.values()
        ]
        years = _numbers(rows["year"], path)
        scenarios[name] = _scenario(years, np.array(list(columns)), np.array(rises), path)
    said = f"baseline {table['baseline'].iloc[0]}" if "baseline" in table else preamble
    return Projection(path.name, "", _baseline(said), scenarios)


def _quantile(heading: str) -> float | None:
    """`rise`, `low` and `high`, or a percentile such as `p95`."""
    if percent := re.search(r"\b[pq]?(\d\d?)(?:th)?\b", heading):
        return int(percent[1]) / 100 or None
    found = (q for q, words in PLAIN_COLUMNS.items() if re.search(rf"\b(?:{words})\b", heading))
    return next(found, None)


def _unit(text: str) -> str | None:
    return next(
        (unit for unit, words in UNITS.items() if re.search(rf"\b(?:{words})\b", text)), None
    )


def _baseline(text: str) -> tuple[int, int] | None:
    words = r"base ?line|relative to|reference|zero in"
    found = re.search(rf"(?i)(?:{words})\D{{0,30}}(\d{{4}})(?:\D{{1,4}}(\d{{4}}))?", text)
    return (int(found[1]), int(found[2] or found[1])) if found else None
