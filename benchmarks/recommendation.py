"""The gap trial on three real records, and how its recommendation fares on gaps it has not seen."""

import tempfile
from dataclasses import replace
from pathlib import Path

import pandas as pd
from harness import reference_folder, run_workflow

from surgemax.config.settings import GapTrial
from surgemax.extremes.estimators.registry import ESTIMATORS
from surgemax.quality.missingness.trial import TrialGround, gap_trial, trial_ground
from surgemax.station.outputs.frames import read_frame

RECORDS = {
    "providence": ("providence_8454000.csv.gz", 41.807),
    "grand_isle": ("grand_isle/*.csv", 29.263),
    "wachapreague": ("wachapreague_8631044.csv.gz", 37.608),
}
FRESH_SEED = 2  # the pipeline used 1
FRESH_TRIALS = 2000


def ground_of(results: Path) -> TrialGround:
    surge, maxima = read_frame(results / "surge.parquet"), read_frame(results / "maxima.csv")
    return trial_ground(
        surge["time"].to_numpy(), surge["surge"].to_numpy(), maxima, 1, GapTrial().min_share
    )


def fresh_errors(name: str, grounds: dict[str, TrialGround]) -> pd.DataFrame:
    """Percent RMSE of the 100-year level, a row per kind of fresh gaps."""
    own = grounds[name]
    foreign = [mask for other, ground in grounds.items() if other != name for mask in ground.masks]
    cases = {
        "own, drawn anew": (own, "own"),
        "the other two records'": (replace(own, masks=foreign), "own"),
        "random": (own, "random"),
        "storm": (own, "storm"),
    }
    trials = {
        label: gap_trial(ground, [100], FRESH_TRIALS, FRESH_SEED, patterns=[pattern])
        for label, (ground, pattern) in cases.items()
    }
    return pd.DataFrame(
        {label: t.set_index("estimator")["rmse_percent"] for label, t in trials.items()}
    ).T


def main() -> None:
    gauges = reference_folder() / "gauges"
    stations = [
        {"id": name, "files": [str(gauges / files)], "latitude": latitude}
        for name, (files, latitude) in RECORDS.items()
    ]
    with tempfile.TemporaryDirectory() as scratch:
        run_workflow(Path(scratch), {"recommend": "trial", "stations": stations}, "stations")
        results = {name: Path(scratch) / "results" / "stations" / name for name in RECORDS}
        grounds = {name: ground_of(folder) for name, folder in results.items()}
        for name, folder in results.items():
            trial = read_frame(folder / "gap_trial.csv").query("period == 100")
            trial["cell"] = trial.apply(
                "{0.bias_percent:+.1f} / {0.rmse_percent:.1f}".format, axis=1
            )
            trial.loc[trial["failed"] > 0.05, "cell"] += "*"
            chosen = read_frame(folder / "recommended.csv")["estimator"][0]
            print(f"\n{name}: {len(grounds[name].years)} complete years, recommended {chosen}")
            print(
                trial.pivot_table("cell", "pattern", "estimator", "first", sort=False)[
                    list(ESTIMATORS)
                ].to_string()
            )
            print(fresh_errors(name, grounds).round(1).to_string())


if __name__ == "__main__":
    main()
