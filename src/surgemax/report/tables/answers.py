"""The recommended surge and still-water levels of all stations, from their overviews."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from surgemax.report.labels import (
    datum_of,
    graded_row,
    metres,
    middle_design,
    top_designs,
    water_basis,
)
from surgemax.report.tables.latex import escape, long_table, paragraph, row, spanning, tex_metres

Overviews = Sequence[Mapping[str, Any]]

RECOMMENDED_COLUMNS = [
    *("id", "name", "estimator", "period", "level", "low", "high", "interval", "reason", "failure"),
    *("predictive", "unscreened", "verdict", "verdict_reasons"),
    *("water_level", "water_low", "water_high", "water_predictive", "water_year", "datum"),
    *(
        "surge_verdict",
        "water_verdict",
        "design_level",
        "design_scenario",
        "design_start",
        "design_end",
    ),
]
WATER_COLUMNS = [
    *("id", "name", "period", "year", "level", "low", "high", "predictive"),
    *("chance_30", "chance_50", "chance_100"),
    *("datum", "mean_level", "mean_higher_high_water", "rise", "verdict", "failure"),
    *("water_verdict", "datum_height", "long_extrapolation"),
]
STATION_COLUMNS = [
    *("id", "name", "latitude", "longitude", "verdict", "reasons", "period"),
    *("surge", "surge_low", "surge_high", "water_level", "water_low", "water_high", "water_year"),
    *("design_level", "design_scenario", "design_start", "design_end", "datum", "failure"),
    "water_rise",
]


def stations_csv(stations: Overviews) -> pd.DataFrame:
    """A row per station, for the period that is graded. `reasons` are their codes."""
    rows = []
    for station in stations:
        surge = graded_row(station, "levels") or {}
        water, design = graded_row(station, "water_levels") or {}, middle_design(station) or {}
        grave = (m for m in station["messages"] if m["weight"] in ("review", "unusable"))
        rows.append(
            {**station, "surge": surge.get("level"), "datum": datum_of(station)}
            | {"reasons": " ".join(dict.fromkeys(message.get("code", "") for message in grave))}
            | {"water_rise": station.get("water", {}).get("rise")}
            | {f"surge_{key}": value for key, value in surge.items()}
            | {f"water_{key}": value for key, value in water.items()}
            | {f"design_{key}": value for key, value in design.items()}
        )
    whole = dict.fromkeys(("period", "water_year", "design_start", "design_end"), "Int64")
    return pd.DataFrame(rows, columns=STATION_COLUMNS).astype(whole)


def stations_geojson(table: pd.DataFrame) -> dict[str, Any]:
    """That table for a GIS. A station with no position has no geometry."""
    features = []
    for own in table.astype(object).where(table.notna(), None).to_dict("records"):
        place = [own["longitude"], own["latitude"]]
        point = None if None in place else {"type": "Point", "coordinates": place}
        features.append({"type": "Feature", "id": own["id"], "geometry": point, "properties": own})
    return {"type": "FeatureCollection", "features": features}


def recommended_csv(stations: Overviews) -> pd.DataFrame:
    """A row per station and period, or one with the station's failure."""
    rows = []
    for station in stations:
        facts = {**station, **station.get("water", {})}
        facts["verdict_reasons"] = " ".join(station["reasons"])
        for surge, water in _side_by_side(station) or [({}, {})]:
            beside = {f"water_{key}": value for key, value in water.items()}
            beside |= {f"design_{key}": value for key, value in _design(station, water).items()}
            rows.append(facts | beside | {"period": water.get("period")} | surge)
    return pd.DataFrame(rows, columns=RECOMMENDED_COLUMNS)


def water_csv(stations: Overviews) -> pd.DataFrame:
    """The still-water levels, with what users need to convert them to another datum."""
    rows = [
        {**station, **level, **station.get("water", {})}
        | {"datum_height": station.get("water", {}).get("zero")}
        for station in stations
        for level in station.get("water_levels") or [{}]
    ]
    return pd.DataFrame(rows, columns=WATER_COLUMNS)


def answers_latex(stations: Overviews) -> str:
    """Surge and still water side by side, with the verdict."""
    measures = ("Level", r"95\% interval", "Predictive")
    head = [
        row("", spanning(3, "Surge"), spanning(3, "Still water"), spanning(3, "Passed within")),
        r"\cmidrule(lr){2-4}\cmidrule(lr){5-7}\cmidrule(l){8-10}",
        row("Years", *measures, *measures, "30 y", "50 y", "100 y"),
    ]
    body = []
    for station in stations:
        lines = [paragraph(10, rf"\textbf{{{escape(station['name'])}}}: {station['verdict']}")]
        for surge, water in _side_by_side(station):
            chances = (
                rf"{100 * water[f'chance_{life}']:.0f}\%" if water else "--"
                for life in (30, 50, 100)
            )
            lines.append(row((water or surge)["period"], *_cells(surge), *_cells(water), *chances))
        text = escape(station["failure"] or _footnote(station)).replace("/", r"/\allowbreak{}")
        lines.append(paragraph(10, rf"\scriptsize {text}"))
        body += [f"{line}*" for line in lines[:-1]] + [lines[-1], r"\addlinespace"]
    caption = (
        "Recommended surge and still-water return levels in metres, and the chance that the "
        "still-water level would be passed within so many years if the sea did not rise. That is "
        "no design advice: each station's note has the level to build to. Waves are not included, "
        "and hourly values can miss a sharp peak."
    )
    return long_table(caption, "lrcrrcrrrr", head, body[:-1], stretched=True)


def _design(station: Mapping[str, Any], water: Mapping[str, Any]) -> dict[str, Any]:
    """The middle scenario's design level for the period of `water`."""
    middle = middle_design(station) or {}
    wanted = middle.get("scenario"), water.get("period")
    rows = station.get("design_levels", [])
    return next((row for row in rows if (row["scenario"], row["period"]) == wanted), {})


def _side_by_side(station: Mapping[str, Any]) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    surges = {level["period"]: level for level in station.get("levels", [])}
    waters = {level["period"]: level for level in station.get("water_levels", [])}
    return [(surges.get(period, {}), waters.get(period, {})) for period in waters or surges]


def _cells(level: Mapping[str, Any]) -> list[str]:
    value, low, high, predictive = (
        tex_metres(level.get(key)) for key in ("level", "low", "high", "predictive")
    )
    return [value, f"({low}, {high})" if level else "--", predictive]


def _footnote(station: Mapping[str, Any]) -> str:
    reasons = [reason.replace("`", "") for reason in station["reasons"]]
    reasons += [f"Accepted ({code}): {why}" for code, why in station.get("answers", {}).items()]
    if not (water := station["water"]):
        return " ".join(["The series holds surge alone.", *reasons])
    before = ", before the rise" if water["rise"] else ""
    return " ".join(
        [
            f"Still water is {water_basis(water)}. On that datum, mean level is "
            f"{water['mean_level']:.2f} m and mean higher high water "
            f"{water['mean_higher_high_water']:.2f} m{before}.",
            *_design_sentence(top_designs(station)),
            *reasons,
        ]
    )


def _design_sentence(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    levels = ", ".join(f"{metres(row['level'])} m under {row['scenario']}" for row in rows)
    return [
        f"The {row['period']}-year level to build to for {row['start']}-{row['end']} is {levels}."
        for row in rows[:1]
    ]
