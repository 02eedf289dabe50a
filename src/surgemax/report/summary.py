"""The answer as lines for a terminal, from the stations' overview.json."""

import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from surgemax.common.lengths import METRES_IN
from surgemax.report.labels import (
    datum_of,
    graded_row,
    length,
    middle_design,
    top_designs,
    water_basis,
)

Overview = Mapping[str, Any]
WIDTH = 100
MOST_LINES = 28
NAME_WIDTH = 28
ABOUT = {"surge": " (surge)", "water": " (still water)", "both": ""}
LIMITS = "Surge is the height above the predicted tide. Neither level includes waves."


def summary_lines(overviews: Sequence[Overview]) -> list[str]:
    """One station in full, or several as a table. Failed stations are left to the error message."""
    done = [overview for overview in overviews if not overview["failure"]]
    if not done:
        return []
    return _one(done[0]) if len(overviews) == 1 else _several(done)


def _one(station: Overview) -> list[str]:
    unit, lines = station.get("display_units", "m"), [f"{_name(station)}: {_grade(station)}"]
    surges = {row["period"]: row for row in station["levels"]}
    waters = {row["period"]: row for row in station["water_levels"]}
    title = f"Still water {_printable(water_basis(station['water']))}" if waters else ""
    surge_title = f"Surge ({station['estimator'] or 'no estimator'})"
    lines.append(f"{'':13}{surge_title:<29}{title}".rstrip())
    graded = station.get("period")
    for period in sorted(waters or surges, key=lambda period: period != graded):
        surge, water = _cell(surges.get(period), unit), waters.get(period)
        far = (water or surges[period]).get("long_extrapolation") and period != graded
        row = f"{period:>6}-year  {surge:<29}{_cell(water, unit) if water else ''}"
        lines.append(row.rstrip() + "  a long extrapolation" * bool(far))
    lines.append(f"Brackets hold 95% intervals. {LIMITS}")
    lines += _design(station, unit)
    texts = [_caution(text, station) for text in station["cautions"]]
    for count, text in enumerate(texts):
        wrapped = textwrap.wrap(text, WIDTH, subsequent_indent="  ")
        if len(lines) + len(wrapped) >= MOST_LINES:
            return [*lines, _more(station, station["cautions"][count:])]
        lines += wrapped
    return lines


def _more(station: Overview, unsaid: Sequence[str]) -> str:
    reasons = [text for text in unsaid if text in station["reasons"]]
    codes = {row.get("code"): None for row in station.get("messages", []) if row["text"] in reasons}
    named = ", ".join(filter(None, codes))
    return f"The report has {len(unsaid)} more{f', with the reasons {named}' if named else ''}."


def _caution(text: str, station: Overview) -> str:
    row: Mapping[str, str] = next((r for r in station.get("messages", []) if r["text"] == text), {})
    about, code = ABOUT[row.get("concerns", "both")], row.get("code", "")
    if text not in station["reasons"]:
        return f"Remark{about}: {text}"
    if row.get("weight") == "review" and code in station.get("answers", {}):
        return f"Accepted{about} [{code}]: {_printable(station['answers'][code])}"
    return f"Why{about}{f' [{code}]' if code else ''}: {text}"


def _design(station: Overview, unit: str) -> list[str]:
    if not (rows := top_designs(station)):
        return textwrap.wrap(station.get("design", {}).get("skipped") or "", WIDTH)
    period, start, end = (rows[0][key] for key in ("period", "start", "end"))
    what = f"the {period}-year still water of {start}-{end} under a rising sea"
    lines = [f"Build to, as {what}, on {_printable(datum_of(station))}:"]
    width = max(11, *(len(row["scenario"]) for row in rows))
    for row in rows:
        allowance = f"{row['allowance'] / METRES_IN[unit]:+z.2f} {unit}"
        level = f"{length(row['level'], unit)} {unit}"
        before = f"the predictive level of {station['water']['year']}"
        before += " without `water.rise`" * bool(station["water"]["rise"])
        lines.append(f"{_printable(row['scenario']):>{width}}  {level}  ({before} {allowance})")
    return lines


def _several(stations: Sequence[Overview]) -> list[str]:
    first, unit = stations[0], stations[0].get("display_units", "m")
    period = first.get("period") or first["water_levels"][-1]["period"]
    shown = stations if len(stations) <= MOST_LINES - 5 else stations[: MOST_LINES - 6]
    titles = f"{period}-year surge", f"{period}-year still water"
    rows: list[tuple[str, ...]] = [("Station", *titles, "Build to", "Verdict", "Datum")]
    for station in shown:
        levels = (_cell(graded_row(station, name), unit) for name in ("levels", "water_levels"))
        design, datum = middle_design(station), _printable(datum_of(station))
        build = f"{length(design['level'], unit)} {unit}" if design else "–"
        rows.append((_name(station)[:NAME_WIDTH], *levels, build, station["verdict"], datum))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    if len(shown) < len(stations):
        grades = Counter(station["verdict"] for station in stations)
        tally = ", ".join(f"{count} {grade}" for grade, count in grades.most_common())
        lines.append(f"and {len(stations) - len(shown)} more. In all: {tally}.")
    return [
        *lines,
        "Brackets hold 95% intervals. The report gives the verdicts' reasons.",
        *(
            f"Build to: the design level for {row['start']}-{row['end']} under {row['scenario']}."
            for row in list(filter(None, map(middle_design, stations)))[:1]
        ),
        LIMITS,
    ]


def _grade(station: Overview) -> str:
    surge, water = station.get("surge_verdict"), station.get("water_verdict")
    apart = bool(water) and surge != water
    return station["verdict"] + f" (surge {surge}, still water {water})" * apart


def _cell(row: Mapping[str, float] | None, unit: str) -> str:
    if row is None:
        return "–"
    level, low, high = (length(row[key], unit) for key in ("level", "low", "high"))
    return f"{level} {unit}  ({low} to {high})"


def _name(station: Overview) -> str:
    return _printable(station["name"])


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)
