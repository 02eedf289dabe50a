"""A table of rises as people and agencies lay it out: long or wide, with years down or across."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.common.lengths import METRES_IN
from surgemax.common.messages import Concerns, Message, Weight
from surgemax.hazard.design import headings
from surgemax.hazard.design.headings import Rise
from surgemax.hazard.design.plausible import check_rises
from surgemax.hazard.design.projection import Projection, Scenario, scenario_name
from surgemax.hazard.design.sites import Position, describe_site, nearest_site
from surgemax.records.gauges.tables.header import unit_in
from surgemax.records.gauges.text.decoding import fold
from surgemax.records.side_files import cells
from surgemax.records.side_files.statements import Years, baselines_said
from surgemax.records.side_files.table import SmallTable, carried_on, some

LAYOUT = "columns `year` and `rise` in metres, and perhaps `low`, `high` and `scenario`"
YEAR = r"(?:calendar |target |projection )?(?:years?|yr|jaar|jahr|annee|ano|horizon)(?: \w{2,4})?"
YEAR_ACROSS = r"(?:[a-z]+ ?)?((?:19|2[0-4])\d\d)(?: (?:[cm]?m|ft|in|feet|inches|metres|meters))?"
SCENARIO = r"(?:\w+ )?(?:scenario|pathway)s?(?: name)?|ssp|rcp|experiment|case"
QUANTILE = r"(?:quantile|percentile)s?"
BASELINE = r"base ?line(?: period| years?)?|reference period"
LATITUDE, LONGITUDE = r"lat(?:itude)?", r"lon(?:g|gitude)?"
_SPAN = re.compile(r"\W?-?\d{1,3}(?:[.,]\d+)? ?(?:-|to) ?\d{1,4}(?:[.,]\d+)?\W?")
_SERIES = re.compile(r"\b(?:site|station|location|gauge|region|name|model|confidence|process)\b")
CROSSING = 0.02  # metres by which rounding, or years before the baseline, may swap quantiles
EARLY_YEARS_END = 2025
ALIKE = 4  # times greater or smaller than the rises in use

# A scenario's rises in metres, by year and quantile, each with its line. None is an empty cell.
Points = dict[float, dict[float, tuple[int, float | None]]]


def is_header(names: list[str]) -> bool:
    """Whether a line names a column of years, or has years across it."""
    folded = list(map(fold, names))
    across = sum(bool(re.fullmatch(YEAR_ACROSS, name)) for name in folded)
    is_labelled = cells.number(names[0]) is None
    return any(re.fullmatch(YEAR, name) for name in folded) or (across > 1 and is_labelled)


def plain_projection(
    table: SmallTable,
    source: str,
    position: Position,
    units: str | None = None,
    baseline: Years | None = None,
) -> Projection:
    """`units` and `baseline` are the settings, which answer what the file leaves open."""
    table.check_widths()
    if not table.rows:
        raise SurgemaxError(f"{table.label} has no rows. It needs {LAYOUT}.", code="no_rises")
    table, site = _at_site(table, position)
    across = years_across(table)
    table = _with_labels_as_columns(table) if across and 0 not in across else table
    year, scenario = None if across else table.find(YEAR), _scenario_column(table, bool(across))
    keys = [table.find(name) for name in (QUANTILE, BASELINE, cells.UNIT_COLUMN)]
    free = [at for at in range(len(table.names)) if at not in (year, scenario, *keys)]
    columns = dict.fromkeys(across, Rise("", 0.5)) or _rise_columns(table, free)
    unit = cells.settle_units(table, list(columns), units, "design.units")
    scenarios, gaps, weight = {}, [], Weight.NOTE
    for name, points in _points(table, columns, unit, year, scenario).items():
        scenarios[name], empty = as_scenario(points, table)
        gaps += [f"the years that lack a value under `{name}` ({some(empty)})"] * bool(empty)
        weight = Weight.REMARK if max(empty, default=0) > EARLY_YEARS_END else weight
    spelled = " and ".join(sorted({each or "several" for each in unit.by_column.values()}))
    rest = [at for at in free if at not in columns]
    notes = [
        *check_rises(scenarios, table.label, spelled, unit.origin == cells.ASSUMED),
        *_on_lookalikes(table, rest, scenarios, unit),
        *unused_note(source, [*table.unused(rest), *gaps], weight),
    ]
    stated, origin = _baseline(table, baseline)
    return Projection(
        source, site, stated, scenarios, False, None, spelled, unit.origin, origin, tuple(notes)
    )


def years_across(table: SmallTable) -> dict[int, float]:
    """The columns that are headed by a year, unless the years run down."""
    found = {at: re.fullmatch(YEAR_ACROSS, fold(name)) for at, name in enumerate(table.names)}
    years = {at: float(match[1]) for at, match in found.items() if match}
    return years if len(years) > 1 else {}


def as_scenario(points: Points, table: SmallTable) -> tuple[Scenario, list[int]]:
    """Also the years that were left out: those with no value, and early ones that lack some."""
    quantiles = sorted({q for year in points.values() for q in year if year[q][1] is not None})
    years, columns, empty = list[float](), [], []
    for year, held in sorted(points.items()):
        line = min(line for line, _ in held.values())
        rises = [rise for q in quantiles if q in held and (rise := held[q][1]) is not None]
        if not rises or (len(rises) < len(quantiles) and not years and year <= EARLY_YEARS_END):
            empty.append(int(year))
        elif len(rises) < len(quantiles):
            raise _faulty(
                table.where(line), f"{year:g} lacks a value that other years have. Add it"
            )
        elif (np.diff(rises) < -CROSSING).any():
            raise _faulty(
                table.where(line), "a low rise is above a higher one. Check the columns' order"
            )
        else:
            years.append(year)
            columns.append(sorted(rises))
    if not years or not 1900 <= years[0] <= years[-1] <= 2500:
        raise _faulty(table.label, "give years from 1900 to 2500, such as 2050, each with a rise")
    if not 0 < quantiles[0] <= quantiles[-1] < 1:
        raise _faulty(table.label, "give percentiles between 0 and 100, and not those two")
    if len(quantiles) > 1 and not quantiles[0] <= 0.5 <= quantiles[-1]:
        raise _faulty(table.label, "the percentiles lie on one side of the median. Add that")
    return Scenario(np.array(years), np.array(quantiles), np.array(columns).T), empty


def unused_note(source: str, parts: Sequence[str], weight: Weight = Weight.NOTE) -> list[Message]:
    """Name what a file holds that was not used."""
    text = f"Not used from {source}: {'; '.join(parts)}."
    return [Message(text, weight, Concerns.WATER, code="projection_unused")] * bool(parts)


def _faulty(place: str, text: str) -> SurgemaxError:
    return SurgemaxError(f"{place}: {text}.", code="rises_faulty")


def _at_site(table: SmallTable, position: Position) -> tuple[SmallTable, str]:
    """The rows of the nearest site, if the table has several."""
    north, east = table.find(LATITUDE), table.find(LONGITUDE)
    if north is None or east is None:
        return table, ""
    axes = [cells.numbers(table, table.names[at], table.cells(at)) for at in (north, east)]
    places = {line: (axes[0][line], axes[1][line]) for line in axes[0].keys() & axes[1].keys()}
    if len(sites := sorted(set(places.values()))) < 2:
        return table, ""
    latitudes, longitudes = np.array(sites).T
    site, distance = nearest_site(position, latitudes, longitudes, np.ones(len(sites), bool))
    rows = {line: row for line, row in table.rows.items() if places.get(line) == sites[site]}
    return replace(table, rows=rows), describe_site("", *sites[site], distance)


def _with_labels_as_columns(table: SmallTable) -> SmallTable:
    """With years across, a row's label may do what a heading does: give a unit or a quantile."""
    labels, names = table.cells(0), table.names
    if any(map(unit_in, labels.values())) and table.find(cells.UNIT_COLUMN) is None:
        rows = {n: [*row, unit_in(labels[n]) or ""] for n, row in table.rows.items()}
        table = replace(table, names=[*names, "unit"], rows=rows)
    words = [headings.RANGE_WORDS.get(label.lower()) for label in labels.values()]
    if all(words) and 0.5 in words and table.find(QUANTILE) is None:
        return replace(table, names=["quantile", *table.names[1:]])
    return table


def _scenario_column(table: SmallTable, across: bool) -> int | None:
    """With years across, the first column names the rows whatever it is called."""
    named = table.find(SCENARIO)
    is_free = across and not re.fullmatch(f"{QUANTILE}|{YEAR_ACROSS}", fold(table.names[0]))
    return 0 if named is None and is_free else named


def _rise_columns(table: SmallTable, free: list[int]) -> dict[int, Rise]:
    numeric = {at: table.names[at] for at in free if _holds_numbers(table, at)}
    spans = [at for at in free if any(map(_SPAN.fullmatch, table.cells(at).values()))]
    for at in spans + [at for at, name in numeric.items() if headings.is_spread(name) or not name]:
        raise SurgemaxError(
            f"{table.where(table.line)}: column {table.titles([at])} may be a range, but of no "
            "stated percentiles. Give its ends as `low` and `high`, or as `p5` and `p95`; or "
            "remove it.",
            code="range_unclear",
        )
    columns = headings.rise_columns(numeric)
    groups = {at: table.groups[at] for at in columns if table.groups}
    repeats = len(set(columns.values())) < len(columns)
    if groups and (repeats or all(map(headings.NAMED_SCENARIO.match, groups.values()))):
        columns = headings.rise_columns({at: f"{groups[at]} ({numeric[at]})" for at in columns})
    for rise in columns.values():
        table.only([at for at, other in columns.items() if other == rise])
    lone_end = len(columns) == 1 and fold(numeric[min(columns)]) in headings.RANGE_WORDS
    if not columns or (lone_end and columns[min(columns)].quantile != 0.5):
        raise SurgemaxError(
            f"{table.label} has no column of the rise. It needs {LAYOUT}; or a column for each "
            "scenario, such as `rise_warm` or `ssp245_p50`.",
            code="no_rises",
        )
    return columns


def _holds_numbers(table: SmallTable, column: int) -> bool:
    """One short cell with a digit is enough, so that a mistyped column is refused, not dropped."""
    texts = table.cells(column).values()
    return any(re.search(r"\d", cell) and len(cell.split()) <= 2 for cell in texts)


def _points(
    table: SmallTable,
    columns: dict[int, Rise],
    units: cells.Units,
    year: int | None,
    scenario: int | None,
) -> dict[str, Points]:
    across = years_across(table)
    names = dict(zip(table.rows, carried_on(table.cells(scenario).values()), strict=True))
    down = cells.numbers(table, "year", table.cells(year), thousands=True)
    quantiles, spellings = _row_quantiles(table), dict[str, str]()
    points: dict[str, Points] = defaultdict(lambda: defaultdict(dict))
    for at, rise in columns.items():
        values = cells.lengths(table, at, units.by_column[at])
        for line in table.rows:
            if (when := across.get(at, down.get(line))) is None:
                if line in values:
                    raise cells.not_a_number(table, line, "year", table.cells(year)[line])
                continue
            name = " ".join(filter(None, [names[line], rise.scenario])) or "own"
            held = points[spellings.setdefault(scenario_name(name), name)][when]
            if (quantile := quantiles.get(line, rise.quantile)) in held:
                raise _faulty(
                    table.where(line),
                    f"there are two rises for one year, {when:g}. Give one site, and name each "
                    "`scenario`",
                )
            held[quantile] = line, values.get(line)
    return points


def _row_quantiles(table: SmallTable) -> dict[int, float]:
    if (column := table.find(QUANTILE)) is None:
        return {}
    quantiles = {}
    for line, cell in table.cells(column).items():
        if (quantile := headings.percentile(cell)) is None:
            raise cells.not_a_number(table, line, table.names[column], cell)
        quantiles[line] = quantile
    return quantiles


def _on_lookalikes(
    table: SmallTable, columns: list[int], scenarios: dict[str, Scenario], units: cells.Units
) -> Iterator[Message]:
    """Doubt a column of unknown name that grows as the rises do, and ends near them."""
    size = METRES_IN[next(iter(units.by_column.values())) or "m"]
    top = max(np.abs(scenario.rises).max() for scenario in scenarios.values())
    for at in columns:
        name, texts = table.names[at], set(table.cells(at).values()) - {""}
        values = [abs(value) for text in texts if (value := cells.number(text))] or [0]
        grows_alike = (
            max(values) > 1.5 * min(values) and top / ALIKE < size * max(values) < top * ALIKE
        )
        if grows_alike and not headings.is_unrelated(name):
            doubt = "a scenario or a range. Head it as in `rise_warm` or `p95` to use it"
        elif _SERIES.search(fold(name)) and len(texts) > 1 and not any(values):
            doubt = "the names of several series. Head it `scenario` to keep them apart"
        else:
            continue
        text = f"{table.label}: the unused {table.titles([at])} looks like {doubt}, or remove it."
        yield Message(text, Weight.REVIEW, Concerns.WATER, code="projection_column_unclear")


def _baseline(table: SmallTable, setting: Years | None) -> tuple[Years | None, str]:
    in_rows = set(table.cells(table.find(BASELINE)).values()) - {""}
    lines = [*table.prose, *table.names, *(f"baseline {cell}" for cell in sorted(in_rows))]
    plain, hinted = baselines_said(lines)
    if len(plain) == 1:
        return next(iter(plain)), "the file"
    if (plain or hinted) and not setting:
        said = " or ".join(map(repr, plain.values() or hinted[:1]))
        raise SurgemaxError(
            f"{table.label} leaves its baseline unclear: {said}. Set `design.baseline`.",
            code="baseline_unclear",
        )
    return None, ""
