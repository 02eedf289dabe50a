"""Size and power of the storm-outage test, and hit rates of the flags, on the synthetic gauge.

Usage: python benchmarks/diagnostics.py [storms | flags]
"""

import sys
from typing import NamedTuple

import numpy as np
import pandas as pd

from surgemax.common.seeds import generator
from surgemax.quality.flags import find_flags
from surgemax.quality.missingness.storms import storm_outage_test
from surgemax.records.synthetic.gauge import complete_record, observed_record
from surgemax.releases import testing
from surgemax.tides.decompose import decompose

SEED = 1
YEARS = (2001, 2010)
LEVEL = 0.05
SEAS = 40
NULL_RUNS, POWER_RUNS = 600, 200
OUTAGES = 30
CLEAN_RECORDS = 5
COVERED_SHARE = 0.95  # of a fault's hours, for a hit
EDGE_HOURS = 400


class Case(NamedTuple):
    kind: str
    hours: int | None  # None: to the end of the record
    size: float  # both signs are planted
    per_record: int
    records: int
    in_storm: bool = False


CASES = (
    Case("clock", 72, 1, 20, 20),
    Case("clock", 72, 1, 20, 20, in_storm=True),
    Case("clock", 720, 1, 10, 5),
    Case("clock", 24, 1, 20, 5),
    Case("clock", 72, 5, 20, 5),
    *(Case("spike", 1, size, 20, 5) for size in (0.2, 0.3, 0.5)),
    Case("spike", 1, 0.5, 20, 5, in_storm=True),
    Case("spike", 3, 1.0, 20, 5),
    *(Case("flat", hours, 0, 20, 5) for hours in (3, 6, 48)),
    *(Case("datum", None, size, 1, 20) for size in (0.15, 0.3, 1.0)),
    Case("datum", 24, 2.0, 10, 5),
    Case("datum", 30 * 24, 0.5, 4, 10),
    Case("datum", 8766, 20.0, 1, 20),
)


def share(successes: list[bool]) -> str:
    rate, runs = np.mean(successes), len(successes)
    return f"{100 * rate:.1f}% ± {100 * np.sqrt(rate * (1 - rate) / runs):.1f} ({runs})"


def true_surge(record: pd.DataFrame) -> np.ndarray:
    return (record["level"] - record["mean_level"] - record["tide"]).to_numpy()


def measure_storm_test(seas: list[pd.DataFrame]) -> None:
    print("| Outages | Count | Rejected at 5% (runs) |\n|---|---|---|")
    settings = [(*pattern, OUTAGES, NULL_RUNS) for pattern in testing.UNRELATED_OUTAGES.items()]
    for count in (OUTAGES, 15, 9):
        settings.append(("a third follow storms", testing.storm_outages, count, POWER_RUNS))
    for name, plant, count, runs in settings:
        rng = generator(SEED, "storm test", name, count)
        rejected = []
        for sea in seas:
            times, surge = sea["time"].to_numpy(), true_surge(sea)
            for _ in range(runs // SEAS):
                p_value = storm_outage_test(times, plant(surge, count, rng), rng).p_value
                rejected.append(p_value is not None and p_value <= LEVEL)
        print(f"| {name} | {count} | {share(rejected)} |", flush=True)


def fault_rows(sea: pd.DataFrame, case: Case, rng: np.random.Generator) -> list[tuple[int, int]]:
    """First hour and length of each fault, one per equal part of the record."""
    if case.hours is None:  # in the second half, so that the planted side is the shorter
        first = int(rng.integers(int(0.55 * len(sea)), int(0.95 * len(sea))))
        return [(first, len(sea) - first)]
    peaks = testing.storm_peaks(true_surge(sea))
    rows = []
    for part in np.array_split(np.arange(EDGE_HOURS, len(sea)), case.per_record):
        firsts = part[: -case.hours - EDGE_HOURS]
        if case.in_storm:
            firsts = np.intersect1d(firsts, peaks - rng.integers(case.hours))
        if len(firsts):
            rows.append((int(rng.choice(firsts)), case.hours))
    return rows


def hits(sea: pd.DataFrame, case: Case, rng: np.random.Generator) -> tuple[list[bool], int]:
    """Whether each planted fault was found after refitting the tide, and clean hours flagged."""
    level, times = sea["level"].to_numpy(), sea["time"].to_numpy()
    planted = fault_rows(sea, case, rng)
    for first, hours in planted:
        level = testing.with_fault(level, case.kind, first, hours, case.size * rng.choice([-1, 1]))
    flags = find_flags(decompose(pd.DataFrame({"time": times, "level": level}))[0])
    right_kind, spare = np.zeros((2, len(sea)), dtype=bool)
    for flag in flags.itertuples():
        inside = (times >= flag.start) & (times <= flag.end)
        spare |= inside
        right_kind |= inside & (flag.kind == case.kind)
    for first, hours in planted:
        spare[first : first + hours] = False
    found = [right_kind[first : first + hours].mean() >= COVERED_SHARE for first, hours in planted]
    return found, int(spare.sum())


def measure_flags(seas: list[pd.DataFrame]) -> None:
    print("| Kind | Hours | Size | Found (faults) | Clean hours flagged per fault |")
    print("|---|---|---|---|---|")
    for case in CASES:
        rng = generator(SEED, "flags", *case)
        results = [hits(sea, case, rng) for sea in seas[: case.records]]
        found = [hit for record_hits, _ in results for hit in record_hits]
        spare = sum(hours for _, hours in results) / len(found)
        kind = case.kind + (", over a storm peak" if case.in_storm else "")
        cells = (kind, case.hours or "to the end", case.size, share(found), f"{spare:.1f}")
        print("| " + " | ".join(map(str, cells)) + " |", flush=True)
    clean = (observed_record(complete_record(seed), seed) for seed in range(CLEAN_RECORDS))
    false_flags = sum(len(find_flags(decompose(series)[0])) for series in clean)
    print(f"\nFlags on {CLEAN_RECORDS} clean 60-year demo gauges: {false_flags}")


def main() -> None:
    parts = {"storms": measure_storm_test, "flags": measure_flags}
    seas = [complete_record(SEED + offset, YEARS) for offset in range(SEAS)]
    for name in sys.argv[1:] or parts:
        print(f"\nSynthetic gauge, {YEARS[0]}-{YEARS[1]}: {name}")
        parts[name](seas)


if __name__ == "__main__":
    main()
