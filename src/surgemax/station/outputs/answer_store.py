"""What `store` leaves out of the answer's results: their hours, tracks and posteriors."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from surgemax.common.atomic import write_text
from surgemax.common.messages import Message, as_message
from surgemax.hazard.neighbours.gauge import Failed, Gauge
from surgemax.report.labels import identify
from surgemax.station.answer.cyclones import Cyclones
from surgemax.station.answer.headline import Headline
from surgemax.station.answer.neighbours import ScreenedAlone, as_neighbour
from surgemax.station.answer.screened import Screened
from surgemax.station.answer.water import NoWater, StillWater
from surgemax.station.as_read.maxima import compute_surge
from surgemax.station.outputs.frames import read_frame, write_frame
from surgemax.station.outputs.json_files import read_json, write_json
from surgemax.station.outputs.layout import Folder, account_path
from surgemax.station.outputs.posteriors import read_posterior, write_posterior
from surgemax.station.outputs.store import read_result
from surgemax.tides.harmonics import Harmonics


def write_screened(folder: Folder, screened: Screened, cyclones: Cyclones) -> None:
    """screened.parquet has a row for every hour, and its `surge` is always the residual."""
    hourly, tide = screened.hourly, vars(screened.harmonics)
    surge = compute_surge(hourly, "residual").series["surge"]
    columns = ["time", "level", "surge", *hourly.columns.drop(["time", "level"])]
    write_frame(folder / "screened.parquet", hourly.assign(surge=surge)[columns])
    write_json(folder / "screened_tide.json", {k: np.asarray(v).tolist() for k, v in tide.items()})
    write_frame(folder / "tracks/points.parquet", cyclones.points)
    write_frame(folder / "tracks/passages.parquet", cyclones.felt)
    said = {"notes": cyclones.notes, "messages": [as_message(n).row() for n in cyclones.notes]}
    write_json(
        account_path(folder, "cyclones"), {"failure": None, "unchecked": cyclones.unchecked, **said}
    )


def read_screened(folder: Folder, measure: str, kind: type[Screened] = Screened) -> Screened:
    """With the surge by this measure, before or after the neighbours were heard."""
    hourly = read_frame(folder / "screened.parquet").drop(columns="surge")
    tide = read_json(folder / "screened_tide.json")
    tide |= {
        "names": tuple(tide["names"]),
        **{k: np.array(tide[k]) for k in ("amplitude", "phase")},
    }
    surge = compute_surge(hourly, measure).series
    return read_result(folder, kind, hourly=hourly, surge=surge, harmonics=Harmonics(**tide))


def read_neighbour(folder: Folder, configured: Mapping[str, Any]) -> Gauge | Failed:
    """Another station's own screening. `configured` has its id, and any position."""
    if failure := read_json(account_path(folder, ScreenedAlone.STAGE))["failure"]:
        return Failed(configured["id"], failure)
    alone = read_screened(folder, "residual", ScreenedAlone)
    station = identify(configured, read_json(account_path(folder, "read")))
    return as_neighbour(station.id, alone, station.latitude, station.longitude)


def read_cyclones(folder: Folder) -> Cyclones:
    """The tracks near the gauge."""
    account = read_json(account_path(folder, "cyclones"))
    return Cyclones(
        read_frame(folder / "tracks/points.parquet"),
        read_frame(folder / "tracks/passages.parquet"),
        list(map(Message.from_row, account["messages"])),
        account["unchecked"],
    )


def write_fits(folder: Folder, headline: Headline, water: StillWater | NoWater) -> None:
    """Of the water level's hours, only its own mean level differs from the screened record's."""
    write_posterior(folder / "posteriors/surge.npz", headline.posterior)
    if isinstance(water, NoWater):
        for name in ("posteriors/water.npz", "water_mean_level.parquet"):
            write_text(folder / name, "")
        return
    write_posterior(folder / "posteriors/water.npz", water.posterior)
    write_frame(folder / "water_mean_level.parquet", water.hourly[["time", "mean_level"]])


def read_headline(folder: Folder) -> Headline:
    """The fit to the surge."""
    return read_result(folder, Headline, posterior=read_posterior(folder / "posteriors/surge.npz"))


def read_water(folder: Folder, screened: Screened) -> StillWater | NoWater:
    """The fit to the still water."""
    if "skipped" in (account := read_json(account_path(folder, "water"))):
        return read_result(folder, NoWater)
    hourly = screened.hourly.assign(
        level=screened.hourly["level"] - account["zero"],
        mean_level=read_frame(folder / "water_mean_level.parquet")["mean_level"],
        tide=screened.hourly["tide"] - screened.harmonics.offset,
    )
    posterior = read_posterior(folder / "posteriors/water.npz")
    return read_result(folder, StillWater, hourly=hourly, posterior=posterior)
