"""Hide the strongest hurricanes that real gauges recorded, and see what the lower bound wins back.

Also checks the storms of the reference folder's `cyclones/missed.csv`.
"""

import numpy as np
import pandas as pd
from harness import each_world_record, reference_folder

import surgemax
from surgemax.hazard.cyclones.passages import HURRICANE

HIDDEN = (1, 3)
REACH = pd.Timedelta(days=2)


def measure(record: str) -> tuple[pd.DataFrame, list[dict[str, float | str]]]:
    series = surgemax.read(reference_folder() / "world" / f"{record}.nc")
    whole, rows = surgemax.analyse(series), []
    storms = whole.cyclones
    recorded = storms.loc[~storms["missed"] & (storms["wind_kt"] >= HURRICANE), "time"]
    for use, way in ((False, "ignored"), (True, "as a lower bound")):
        full = whole if use else surgemax.analyse(series, cyclones={"use": False})
        for count in (n for n in HIDDEN if n <= len(recorded)):
            gaps = [[str(time - REACH), str(time + REACH)] for time in recorded[:count]]
            part = surgemax.analyse(series, exclude=gaps, cyclones={"use": use})
            for quantity in ("headline", "water"):
                truth, level = (
                    getattr(result.stages, quantity).posterior.fit.return_level(100)
                    for result in (full, part)
                )
                error = 100 * (level / truth - 1)
                rows.append({"hidden": count, "of": quantity, "way": way, "error": error})
    return storms, rows


def main() -> None:
    found = each_world_record(measure)
    errors = pd.DataFrame([row for _, rows in found.values() for row in rows])
    print("Error of the 100-year surge (headline), and of the water above mean level, in percent")
    summary = errors.groupby(["of", "hidden", "way"])["error"].agg(
        gauges="size", bias="mean", rmse=lambda error: np.sqrt(np.mean(error**2))
    )
    print(summary.round(1))
    storms = pd.concat({id: table for id, (table, _) in found.items() if len(table)}, names=["id"])
    listed = pd.read_csv(reference_folder() / "cyclones/missed.csv").query("id != 'providence'")
    both = listed.merge(storms, "left", left_on=["id", "sid"], right_on=["id", "storm"])
    print(f"{both['missed'].eq(True).sum()} of {len(both)} listed storms are found missed")
    hurricanes = storms[storms["missed"] & (storms["wind_kt"] >= HURRICANE)]
    print(f"{len(hurricanes)} hurricanes were missed in all; besides those listed:")
    print(hurricanes.loc[~hurricanes["storm"].isin(listed["sid"]), ["title", "wind_kt"]])


if __name__ == "__main__":
    main()
