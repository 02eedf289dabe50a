"""The CPU time that the cyclones and the design levels each add to Providence, report included."""

import gc
import statistics
import tempfile
import time
from itertools import permutations
from pathlib import Path

from harness import PROVIDENCE_LATITUDE, providence_path

import surgemax
from surgemax.config.keywords import Keywords
from surgemax.config.per_station import settings_shown
from surgemax.hazard.cyclones.tracks import shipped_tracks
from surgemax.station.answer.design import Design
from surgemax.station.outputs.section import write_section

ORDERS = 8 * list(permutations(("", "cyclones", "design")))  # the machine's speed drifts
POSITION = {"latitude": PROVIDENCE_LATITUDE, "longitude": -71.401}


def seconds(first: surgemax.Analysis, without: str) -> float:
    """From the record as read to the station's section of the report."""
    settings = Keywords(**POSITION, cyclones={"use": without != "cyclones"})
    stages = surgemax.Analysis(first.stages.source, settings).stages
    vars(stages).update(vars(first.stages.as_read))
    if without == "design":
        stages.design = Design()
    shown = settings_shown({"id": "providence"}, settings.plain())
    shipped_tracks.cache_clear()
    gc.collect()
    with tempfile.TemporaryDirectory() as folder:
        start = time.process_time()
        write_section(
            Path(folder), first.station, shown, stages.as_read, stages.answer, stages.review
        )
        return time.process_time() - start


if __name__ == "__main__":
    first = surgemax.analyse(providence_path(), **POSITION)
    seconds(first, "")  # makes the imports
    rounds = [{part: seconds(first, part) for part in order} for order in ORDERS]
    for part in ("cyclones", "design"):
        added = [times[""] - times[part] for times in rounds]
        error = statistics.stdev(added) / len(added) ** 0.5
        print(f"{part}: {statistics.mean(added):.2f} s, standard error {error:.2f}")
