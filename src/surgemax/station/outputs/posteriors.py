"""A posterior as one NumPy archive, so that later jobs need not fit it again."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from surgemax.common.atomic import atomic_path
from surgemax.common.messages import Message, as_message
from surgemax.extremes.bayesian.evidence import Evidence
from surgemax.extremes.bayesian.posterior import BayesFit
from surgemax.extremes.bayesian.priors import ShapePrior, WeatherPrior
from surgemax.extremes.bayesian.quadrature import Mixture
from surgemax.hazard.floods.record import COLUMNS, FloodedRecord
from surgemax.station.answer.posterior import Posterior

RECORD_FACTS = ("unseen_years", "threshold", "above", "since")


def write_posterior(path: Path, posterior: Posterior) -> None:
    """The quadrature's nodes and the likelihood's rows as arrays, and all else as JSON."""
    record, fits = posterior.record, {"fit": posterior.fit}
    if posterior.has_floods:
        fits["gauge_only"] = posterior.gauge_only
    facts = {
        "fits": {name: _facts_of(fit) for name, fit in fits.items()},
        "floods": record.table.astype({"time": str}).to_dict("list"),
        "notes": [as_message(note).row() for note in record.notes],
        **{name: getattr(record, name) for name in RECORD_FACTS},
    }
    arrays: dict[str, Any] = {name: np.array(fit.mixture) for name, fit in fits.items()}
    arrays["evidence"] = np.array(list(asdict(record.evidence).values()))
    with atomic_path(path) as partial, partial.open("wb") as stream:
        np.savez(stream, facts=json.dumps(facts), **arrays)


def read_posterior(path: Path) -> Posterior:
    """What `write_posterior` wrote, to the last digit."""
    with np.load(path) as archive:
        facts, evidence = json.loads(archive["facts"].item()), Evidence(*archive["evidence"])
        fits = {name: _fit_of(own, archive[name]) for name, own in facts["fits"].items()}
    record = FloodedRecord(
        evidence,
        pd.DataFrame(facts["floods"], dtype=object).astype(COLUMNS),
        notes=tuple(map(Message.from_row, facts["notes"])),
        **{name: facts[name] for name in RECORD_FACTS},
    )
    return Posterior(fits["fit"], record, fits.get("gauge_only", fits["fit"]))


def _facts_of(fit: BayesFit) -> dict[str, Any]:
    return {name: value for name, value in asdict(fit).items() if name != "mixture"}


def _fit_of(facts: dict[str, Any], nodes: np.ndarray) -> BayesFit:
    prior, weather = ShapePrior(**facts.pop("prior")), facts.pop("weather")
    return BayesFit(prior, Mixture(*nodes), **facts, weather=weather and WeatherPrior(**weather))
