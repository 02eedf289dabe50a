"""What a neighbour adds: hide storms, plant datum steps and spikes, and leave the records alone.

Usage: python benchmarks/neighbours.py [untouched] [storms] [steps] [witness] [unrelated]

Each pair of the reference folder's `world/neighbours.csv`, and two more, is taken both ways round.
"""

import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pandas as pd
from harness import providence_path, reference_folder

import surgemax
from surgemax.common.constants import HOURS_A_YEAR
from surgemax.common.seeds import generator
from surgemax.extremes.bayesian.evidence import evidence_of
from surgemax.extremes.bayesian.posterior import fit_posterior
from surgemax.extremes.bayesian.priors import surge_prior, water_prior
from surgemax.extremes.maxima import annual_maxima, largest_events
from surgemax.extremes.storm_maxima import SHORT_YEAR
from surgemax.hazard.neighbours.gauge import Gauge, shared_days, storm_ratio
from surgemax.hazard.neighbours.likeness import LEAST_CORRELATION, likeness, storm_correlation
from surgemax.hazard.neighbours.storms import storms_in_gaps
from surgemax.hazard.neighbours.testimony import consult
from surgemax.hazard.neighbours.witness import saw_storm
from surgemax.hazard.water.mean_curve import datum_shifts
from surgemax.hazard.water.mean_level import follow_mean_level
from surgemax.tides.mean_level import DEFAULT_SPAN

SEED = 1
STORM_YEARS, GAP_HOURS, GAP_SHARE = 30, 720, 0.2
STEP, STEP_YEARS = 0.10, (4, 10, 30)
YEAR = np.timedelta64(HOURS_A_YEAR, "h")


def screened(id: str, source: object, **settings: object) -> Gauge:
    result = surgemax.analyse(source, fit={"min_years": 3}, **settings)
    stage, station = result.stages.screened, result.station
    return Gauge(id, stage.hourly, stage.findings, station.latitude, station.longitude)


@cache
def gauge(id: str) -> Gauge:
    if id == "providence":
        return screened(id, providence_path(), latitude=41.807, longitude=-71.401)
    if id == "wachapreague":
        path = reference_folder() / "gauges/wachapreague_8631044.csv.gz"
        return screened(id, path, latitude=37.608, longitude=-75.686)
    return screened(id, reference_folder() / "world" / f"{id}.nc")


def pairs() -> Iterator[tuple[Gauge, Gauge]]:
    listed = pd.read_csv(reference_folder() / "world/neighbours.csv")[["a", "b"]].to_numpy()
    for one, other in [*listed, ("providence", "h253"), ("wachapreague", "h264")]:
        yield gauge(one), gauge(other)
        yield gauge(other), gauge(one)


def shared_hours(site: Gauge, neighbour: Gauge) -> pd.DataFrame:
    return site.hourly[site.hourly["time"].between(*neighbour.times[[0, -1]])]


def own_steps(site: Gauge) -> np.ndarray:
    """When the datum steps, as the site's screening and its water level's stage find alone."""
    mean = follow_mean_level(site.hourly, 0.0, DEFAULT_SPAN)[0]["mean_level"].to_numpy()
    return site.times[1:][np.diff(datum_shifts(mean)) != 0]


def untouched() -> None:
    rows = []
    for site, neighbour in pairs():
        start = time.process_time()
        heard = consult(replace(site), [replace(neighbour)])  # copies, with nothing yet computed
        seconds = time.process_time() - start
        doubts = [(each.findings["action"] == "doubtful").sum() for each in (site, heard)]
        rows.append(
            {"site": site.id, **heard.table.iloc[0][:-1], "storms": len(heard.storms)}
            | {"bounds": len({*heard.surge_years, *heard.water_years})}
            | {"doubts": doubts[0], "settled": doubts[0] - doubts[1]}
            | {"steps alone": len(own_steps(site)), "cpu": seconds}
        )
        for message in heard.messages:
            if message.code != "doubt_shared":
                print(f"{site.id} {message.code}: {message}")
    table = pd.DataFrame(rows)
    print(table.round(2).to_string(index=False))
    seconds = sum(gauge_seconds(id) for id in table["site"].unique()[:3]) / 3
    print(f"Median CPU {table['cpu'].median():.2f} s, beside {seconds:.2f} s to screen a record")


def gauge_seconds(id: str) -> float:
    start = time.process_time()
    gauge.__wrapped__(id)
    return time.process_time() - start


def storm_errors(site: Gauge, neighbour: Gauge) -> Iterator[dict[str, object]]:
    """The 100-year level with gaps made, against that without, in percent."""
    hourly = shared_hours(site, neighbour)[-STORM_YEARS * HOURS_A_YEAR :]
    site, rng = replace(site, hourly=hourly), generator(SEED, "storms", site.id, neighbour.id)
    heights = {"surge": site.surge, "water": site.surge + hourly["tide"].to_numpy()}
    priors = {"surge": surge_prior, "water": water_prior}

    def level(of: str, gaps: np.ndarray, bounds: list[int]) -> float:
        maxima = annual_maxima(site.times, np.where(gaps, np.nan, heights[of]))
        maxima = maxima[maxima["observed"] >= SHORT_YEAR * maxima["size"]]
        columns = (maxima[name] for name in ("maximum", "observed", "size"))
        evidence = evidence_of(*columns, maxima["year"].isin(bounds))
        return fit_posterior(evidence, priors[of](site.latitude, site.longitude)).return_level(100)

    def gaps_at(starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
        gaps = np.zeros(len(hourly), bool)
        for start, stop in zip(starts, stops, strict=True):
            gaps[max(start, 0) : stop] = True
        return gaps

    for of, values in heights.items():
        trials = [("as it is", none := np.zeros(len(hourly), bool))]
        for count in (1, 3):
            rows, (before, after) = (
                largest_events(site.times, values, count),
                rng.integers(24, 240, (2, count)),
            )
            trials.append((f"top {count} hidden", gaps_at(rows - before, rows + after)))
        for _ in range(2):
            rows = rng.integers(len(hourly), size=int(GAP_SHARE * len(hourly) / GAP_HOURS))
            trials.append(("random gaps", gaps_at(rows, rows + GAP_HOURS)))
        truth = level(of, none, [])
        for name, gaps in trials:
            gappy = replace(site, hourly=hourly.assign(level=hourly["level"].mask(gaps)))
            heard, storms = consult(gappy, [neighbour]), storms_in_gaps(gappy, neighbour)
            years = storms["time"].dt.year
            recorded = pd.Series(np.where(gaps, np.nan, values)).groupby(
                hourly["time"].dt.year.to_numpy()
            )
            leads = storms[f"like_{of}"] > recorded.max()[years].to_numpy()
            rules = {
                "ignored": [],
                "every storm": years.tolist(),
                "leads its year": years[leads].tolist(),
                "and top three": heard.surge_years if of == "surge" else heard.water_years,
            }
            review = any(message.code == "missed_neighbour_storm" for message in heard.messages)
            named = gaps[np.searchsorted(site.times, heard.storms["time"])].any()
            for rule, bounds in rules.items():
                error = 100 * (level(of, gaps, bounds) / truth - 1)
                yield {
                    "of": of,
                    "gaps": name,
                    "rule": rule,
                    "error": error,
                    "named": named,
                    "review": review,
                }


def storms() -> None:
    table = pd.DataFrame([row for pair in pairs() for row in storm_errors(*pair)])
    errors = table.groupby(["of", "gaps", "rule"], sort=False)["error"]
    print("Error of the 100-year level in percent, by which missed storms make lower bounds")
    print(f"Bias\n{errors.mean().unstack(sort=False).round(1)}")
    print(f"RMSE\n{errors.agg(lambda e: np.sqrt(np.mean(e**2))).unstack(sort=False).round(1)}")
    print("Share with a storm named in the gaps made, and with a reason for review")
    print(table.groupby(["of", "gaps"], sort=False)[["named", "review"]].mean().round(2))


def planted_step(site: Gauge, neighbour: Gauge, years: int) -> dict[str, object]:
    """Step a window of the site's record, screen it afresh, and hear each gauge on the other."""
    rng, hourly = (
        generator(SEED, "steps", site.id, neighbour.id, years),
        shared_hours(site, neighbour),
    )
    level = hourly.set_index("time")["level"].dropna().tz_localize("UTC")
    first = rng.integers(max(len(level) - years * HOURS_A_YEAR, 1))
    level = level[first : first + years * HOURS_A_YEAR]
    row, size = int(len(level) * rng.uniform(0.2, 0.8)), rng.choice([-STEP, STEP])
    when, place = level.index[row].to_datetime64(), {"latitude": site.latitude, "units": "m"}
    stepped = screened(site.id, level + size * (np.arange(len(level)) >= row), **place)
    alone, heard = (abs(own_steps(stepped) - when) < YEAR).any(), consult(stepped, [neighbour])
    hits = [step for step in heard.steps if abs(step.day - when) < YEAR and step.size * size > 0]
    told = any(message.code == "datum_step" for message in heard.messages)
    found = {"years": years, "used": heard.table["used"].all(), "alone": alone}
    found["found"] = alone or bool(hits)
    found["review"] = alone or (told and any(step.blame != "neighbour" for step in hits))
    found |= {f"on {b}": bool(hits) and hits[0].blame == b for b in ("site", "either", "neighbour")}
    if hits:
        found["days out"] = abs(hits[0].day - when) / np.timedelta64(1, "D")
        found["mm out"] = 1000 * abs(hits[0].size - size)
    plain = screened(site.id, level, **place)
    steps = [step for step in consult(plain, [neighbour]).steps if step.blame != "neighbour"]
    for step in steps:
        print(f"Unplanted: {site.id} against {neighbour.id}, {step.size:+.2f} m on {step.day}")
    return found | {"unplanted": bool(steps), "unplanted alone": len(own_steps(plain)) > 0}


def steps() -> None:
    table = pd.DataFrame([planted_step(*pair, years) for pair in pairs() for years in STEP_YEARS])
    by_length, misses = table.groupby("years"), ["days out", "mm out"]
    print(f"Of {len(table) // len(STEP_YEARS)} steps of {STEP} m at each length, and median errors")
    print(by_length.sum().drop(columns=misses).join(by_length[misses].median().round()).to_string())


def witness() -> None:
    rows = []
    for site, neighbour in pairs():
        site = replace(site, hourly=shared_hours(site, neighbour))
        ratio, rng = storm_ratio(site, neighbour), generator(SEED, "witness", site.id, neighbour.id)
        peaks, usual = largest_events(site.times, site.surge, 20), np.median(site.yearly_highest)
        anywhere = rng.choice(np.flatnonzero(np.isfinite(site.surge)), 200)
        trials = {
            "the 20 greatest storms": (peaks, site.surge[peaks]),
            "a spike that doubles one": (peaks, 2 * site.surge[peaks]),
            "an annual maximum's height, at any time": (anywhere, np.full(200, usual)),
        }
        for name, (at, heights) in trials.items():
            for moment, height in zip(site.times[at], heights, strict=True):
                if np.isfinite(neighbour.surge[neighbour.rows(moment, 0)]).any():
                    height -= np.nanmedian(site.surge[site.rows(moment, 240)])
                    rows.append((name, saw_storm(neighbour, moment, height / ratio)))
    print("Share of peaks that the neighbour vouches for")
    print(pd.DataFrame(rows, columns=["peak", "shared"]).groupby("peak")["shared"].mean().round(3))


def unrelated() -> None:
    """All pairs in `world/` that pass on their plain correlation. It screens every record."""
    ids, rows = pd.read_csv(reference_folder() / "world/stations.csv")["id"], []
    highest = {id: gauge.__wrapped__(id).days["highest"] for id in ids}
    plain = pd.DataFrame(highest).corr(min_periods=365)
    for one, other in combinations(ids, 2):
        if plain.at[one, other] >= LEAST_CORRELATION:
            storms = storm_correlation(*shared_days(gauge(one), gauge(other), "highest"))
            rows.append({"site": one, **likeness(gauge(one), gauge(other))._asdict()})
            rows[-1]["storms"] = storms
    print(pd.DataFrame(rows).drop(columns="note").sort_values("storms").round(2).to_string())


if __name__ == "__main__":
    TRIALS = {trial.__name__: trial for trial in (untouched, storms, steps, witness, unrelated)}
    for name in sys.argv[1:] or TRIALS:
        print(f"\n== {name}")
        TRIALS[name]()
