"""The answer as lines for a terminal, from the stations' overview.json."""

import textwrap
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from surgemax.report.labels import metres, middle_design, top_designs, water_basis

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
    lines = [f"{_name(station)}: {_grade(station)}"]
    levels = {row["period"]: row for row in station["levels"]}
    surge_title = f"Surge ({station['estimator'] or 'no estimator'})"
    lines.append(f"{'':13}{surge_title:<27}Still water {water_basis(station['water'])}")
    for water in station["water_levels"]:
        surge = _cell(levels.get(water["period"]))
        lines.append(f"{water['period']:>6}-year  {surge:<27}{_cell(water)}")
    lines.append(f"Brackets hold 95% intervals. {LIMITS}")
    lines += _design(station)
    about = {row["text"]: ABOUT[row["concerns"]] for row in station.get("messages", [])}
    texts = [
        f"{'Why' if text in station['reasons'] else 'Note'}{about.get(text, '')}: {text}"
        for text in station["cautions"]
    ]
    for count, text in enumerate(texts):
        wrapped = textwrap.wrap(text, WIDTH, subsequent_indent="  ")
        if len(lines) + len(wrapped) >= MOST_LINES:
            return [*lines, f"The report has {len(texts) - count} more."]
        lines += wrapped
    return lines


def _design(station: Overview) -> list[str]:
    if not (rows := top_designs(station)):
        return textwrap.wrap(station.get("design", {}).get("skipped") or "", WIDTH)
    period, start, end = (rows[0][key] for key in ("period", "start", "end"))
    lines = [f"Build to, as the {period}-year still water of {start}-{end} under a rising sea:"]
    width = max(len(row["scenario"]) for row in rows)
    for row in rows:
        allowance = f"today's predictive level {row['allowance']:+z.2f} m"
        lines.append(
            f"{row['scenario']:>{max(width, 11)}}  {metres(row['level'])} m  ({allowance})"
        )
    return lines


def _several(stations: Sequence[Overview]) -> list[str]:
    period = stations[0]["water_levels"][-1]["period"]
    width = min(NAME_WIDTH, max(len(_name(station)) for station in stations))
    width = max(width, len("Station"))
    wide = max(25, *(len(_cell(station["water_levels"][-1])) + 2 for station in stations))
    titles = f"{period}-year surge", f"{period}-year still water"
    lines = [f"{'Station':<{width}}  {titles[0]:<25}{titles[1]:<{wide}}Build to    Verdict"]
    shown = stations if len(stations) <= MOST_LINES - 5 else stations[: MOST_LINES - 6]
    for station in shown:
        surge = _cell(station["levels"][-1] if station["levels"] else None)
        water = _cell(station["water_levels"][-1])
        name, design = _name(station)[:width], middle_design(station)
        build = f"{metres(design['level'])} m" if design else "–"
        lines.append(f"{name:<{width}}  {surge:<25}{water:<{wide}}{build:<12}{station['verdict']}")
    if len(shown) < len(stations):
        grades = Counter(station["verdict"] for station in stations)
        tally = ", ".join(f"{count} {grade}" for grade, count in grades.most_common())
        lines.append(f"and {len(stations) - len(shown)} more. In all: {tally}.")
    return [
        *lines,
        "Brackets hold 95% intervals. Still water is on each record's datum; the report gives the "
        "verdicts' reasons.",
        *(
            f"Build to: the design level for {row['start']}-{row['end']} under {row['scenario']}."
            for row in list(filter(None, map(middle_design, stations)))[:1]
        ),
        LIMITS,
    ]


def _grade(station: Overview) -> str:
    surge, water = station.get("surge_verdict"), station.get("water_verdict")
    return station["verdict"] + f" (surge {surge}, still water {water})" * (surge != water)


def _cell(row: Mapping[str, float] | None) -> str:
    if row is None:
        return "–"
    return f"{metres(row['level'])} m  ({metres(row['low'])} to {metres(row['high'])})"


def _name(station: Overview) -> str:
    return "".join(c if c.isprintable() else " " for c in station["name"])
