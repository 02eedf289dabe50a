"""The IPCC's AR6 projections: the table that ships, or one of the official NetCDF files."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.hazard.design.projection import AR6_BASELINE, Projection, Scenario
from surgemax.hazard.design.sites import Position, describe_site, nearest_site

SHIPPED = Path(__file__).parent / "data/ar6.npz"
SOURCE = "IPCC AR6, medium confidence"
FIRST_CELL = 1_000_000  # lower ids are gauges
MISSING = -32768
RATE_YEARS = 20
VARIABLES = ("sea_level_change", "quantiles", "years", "locations", "lat", "lon")
PARTS = re.compile(
    r"glacier|ice ?sheet|\b(?:[ew]?ais|gr?is|vlm|lws)\b|antarctic|greenland|land ?water"
    r"|ocean ?dynamic|sterodynamic|thermal ?expansion|land ?motion"
)
MANY_SITES = 100
LEAST_SHARE = 0.75  # of the global rise, for a total
REMEDY = (
    "Give one of AR6's files of total sea-level change by quantile, such as "
    "total_ssp245_medium_confidence_values.nc"
)


def shipped_projection(position: Position) -> Projection:
    """The five scenarios at the site nearest a position. data/README.md has their source."""
    with np.load(SHIPPED) as table:
        names, latitudes, longitudes = table["names"], table["latitudes"], table["longitudes"]
        site, distance = nearest_site(position, latitudes, longitudes, names != "")
        # Stored as second differences over the years and first over the quantiles, which pack well.
        steps = np.stack([table["low_bytes"][..., site], table["high_bytes"][..., site]], axis=-1)
        folded = steps.view("<u2")[..., 0].astype(int)
        rises = ((folded >> 1) ^ -(folded & 1)).cumsum(2).cumsum(2).cumsum(1).cumsum(0) / 1000
        years, quantiles, world = table["years"], table["quantiles"], _global_scenarios(table)
    scenarios = {
        name: extended(Scenario(years, quantiles, rise), world[name])
        for name, rise in zip(world, rises, strict=True)
    }
    where = describe_site(
        str(names[site]), float(latitudes[site]), float(longitudes[site]), distance
    )
    return Projection(SOURCE, where, AR6_BASELINE, scenarios, extended_after=int(years[-1]))


def extended(local: Scenario, world: Scenario) -> Scenario:
    """Continue a local rise as the global one, plus their difference at its last rate."""
    last, later = local.years[-1], world.years > local.years[-1]
    before, then = (
        local.rises[:, local.years == year] - world.rises[:, world.years == year]
        for year in (last - RATE_YEARS, last)
    )
    more = world.rises[:, later] + then + (then - before) * (world.years[later] - last) / RATE_YEARS
    rises = np.hstack([local.rises, np.sort(more, axis=0)])  # quantiles may not cross
    return Scenario(np.append(local.years, world.years[later]), local.quantiles, rises)


def _global_scenarios(table: Mapping[str, np.ndarray]) -> dict[str, Scenario]:
    return {
        str(name): Scenario(table["global_years"], table["quantiles"], rise / 1000)
        for name, rise in zip(table["scenarios"], table["global_rises"], strict=True)
    }


def official_projection(file: Any, path: Path, position: Position) -> Projection:
    """One scenario from an open NetCDF file. It takes its name from the file's."""
    if absent := [name for name in VARIABLES if name not in file.variables]:
        raise SurgemaxError(f"{path} has no variable `{absent[0]}`. {REMEDY}.", code="no_rises")
    file.set_auto_maskandscale(False)
    change = file[VARIABLES[0]]
    quantiles, years, ids, lat, lon = (file[name][:] for name in VARIABLES[1:])
    if (unit := getattr(change, "units", "mm")) != "mm":
        raise SurgemaxError(
            f"{path} is in {unit}, not mm. Give the file of values, not rates.", code="unit_unclear"
        )
    named = re.search(r"ssp\d{3}", path.name.lower())
    name = named[0] if named else path.stem
    medians = change[int(np.abs(quantiles - 0.5).argmin())]
    held, site, where = np.flatnonzero(medians[0] != MISSING), 0, ""
    is_global = len(ids) == 1 and ids[0] < 0
    is_worldwide = is_global or len(held) >= MANY_SITES
    if _names_a_part(file, path) or (is_worldwide and _is_small(medians[:, held], years, name)):
        raise SurgemaxError(
            f"{path} holds one component of the rise, such as glaciers or land motion, and not "
            f"the total. {REMEDY}.",
            code="rise_component",
        )
    if not is_global:
        near, distance = nearest_site(position, lat[held], lon[held], ids[held] < FIRST_CELL)
        site = held[near]
        title = f"PSMSL {ids[site]}" if ids[site] < FIRST_CELL else ""
        where = describe_site(title, float(lat[site]), float(lon[site]), distance)
    inner = (quantiles > 0) & (quantiles < 1)  # the least and the greatest have no normal score
    rises = change[:, :, site][inner]
    if not (whole := (rises != MISSING).all(axis=0)).any():
        raise SurgemaxError(f"{path} has no values here. {REMEDY}.", code="no_rises")
    scenario = Scenario(years[whole], quantiles[inner].astype(float), rises[:, whole] / 1000)
    return Projection(path.name, where, AR6_BASELINE, {name: scenario}, is_global)


def _names_a_part(file: Any, path: Path) -> bool:
    """A component's file has the total's layout, but says what it is or was made from."""
    texts = [path.stem, *(str(getattr(file, name, "")) for name in ("source", "description"))]
    words = [re.sub(r"[\W_]+", " ", text.lower()) for text in texts]
    return any(PARTS.search(text) and "total" not in text for text in words)


def _is_small(medians: np.ndarray, years: np.ndarray, scenario: str) -> bool:
    """Whether the usual site rises by far less than the global mean. Early years tell little."""
    with np.load(SHIPPED) as table:
        world = _global_scenarios(table)
    if not (telling := np.flatnonzero((years >= 2050) & (years <= 2100))).size:
        return False
    expected = world.get(scenario, world["ssp119"]).median(years[telling[-1:]]).item()
    return bool(np.median(medians[telling[-1]]) / 1000 < LEAST_SHARE * expected)
