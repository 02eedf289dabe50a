"""The IPCC's AR6 projections: the table that ships, or one of the official NetCDF files."""

import re
from pathlib import Path

import numpy as np

from surgemax.common.errors import SurgemaxError
from surgemax.hazard.design.projection import AR6_BASELINE, Projection, Scenario
from surgemax.hazard.design.sites import Position, describe_site, nearest_site

SHIPPED = Path(__file__).parent / "data/ar6.npz"
SOURCE = "IPCC AR6, medium confidence"
FIRST_CELL = 1_000_000  # lower ids are gauges
MISSING = -32768
VARIABLES = ("sea_level_change", "quantiles", "years", "locations", "lat", "lon")


def shipped_projection(position: Position) -> Projection:
    """The five scenarios at the site nearest a position. data/README.md has their source."""
    with np.load(SHIPPED) as table:
        names, latitudes, longitudes = table["names"], table["latitudes"], table["longitudes"]
        site, distance = nearest_site(position, latitudes, longitudes, names != "")
        # Stored as second differences over the years and first over the quantiles, which pack well.
        steps = np.stack([table["low_bytes"][..., site], table["high_bytes"][..., site]], axis=-1)
        folded = steps.view("<u2")[..., 0].astype(int)
        rises = ((folded >> 1) ^ -(folded & 1)).cumsum(2).cumsum(2).cumsum(1).cumsum(0) / 1000
        scenarios = {
            str(name): Scenario(table["years"], table["quantiles"], rise)
            for name, rise in zip(table["scenarios"], rises, strict=True)
        }
    where = describe_site(
        str(names[site]), float(latitudes[site]), float(longitudes[site]), distance
    )
    return Projection(SOURCE, where, AR6_BASELINE, scenarios)


def netcdf_projection(path: Path, position: Position) -> Projection:
    """One scenario, which takes its name from the file's."""
    import netCDF4  # slow to load, and the shipped table does without

    with netCDF4.Dataset(path) as file:
        if absent := [name for name in VARIABLES if name not in file.variables]:
            raise SurgemaxError(
                f"{path} has no variable `{absent[0]}`. Give one of AR6's files of total "
                "sea-level change by quantile, such as total_ssp245_medium_confidence_values.nc."
            )
        file.set_auto_maskandscale(False)
        change, (quantiles, years, ids, lat, lon) = (
            file[VARIABLES[0]],
            (file[n][:] for n in VARIABLES[1:]),
        )
        if (unit := getattr(change, "units", "mm")) != "mm":
            raise SurgemaxError(f"{path} is in {unit}, not mm. Give the file of values, not rates.")
        site, where = 0, ""
        if not (is_global := len(ids) == 1 and ids[0] < 0):
            held = np.flatnonzero(change[len(quantiles) // 2, 0] != MISSING)
            near, distance = nearest_site(position, lat[held], lon[held], ids[held] < FIRST_CELL)
            site = held[near]
            name = f"PSMSL {ids[site]}" if ids[site] < FIRST_CELL else ""
            where = describe_site(name, float(lat[site]), float(lon[site]), distance)
        rises = change[:, :, site]
    inner = (quantiles > 0) & (quantiles < 1)  # the least and the greatest have no normal score
    whole = (rises[inner] != MISSING).all(axis=0)
    scenario = Scenario(years[whole], quantiles[inner].astype(float), rises[inner][:, whole] / 1000)
    named = re.search(r"ssp\d{3}", path.name.lower())
    name = named[0] if named else path.stem
    return Projection(path.name, where, AR6_BASELINE, {name: scenario}, is_global)
