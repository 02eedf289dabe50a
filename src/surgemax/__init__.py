"""Storm-surge return levels from tide-gauge records with gaps."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from surgemax.releases.finder import OldPaths
from surgemax.releases.moved import FOLDERS

if TYPE_CHECKING:
    from surgemax.common.errors import SurgemaxError
    from surgemax.extremes.bayesian.posterior import BayesFit, fit_bayes
    from surgemax.extremes.bayesian.priors import ShapePrior
    from surgemax.extremes.estimators.fit import GevFit, fit_gev
    from surgemax.extremes.solver.status import Status
    from surgemax.records.catalogue.search import find
    from surgemax.station.analysis.entry import analyse, read
    from surgemax.station.analysis.result import Analysis
    from surgemax.station.any_maxima.entry import block_maxima, fit_maxima
    from surgemax.station.any_maxima.result import MaximaFit

__all__ = [
    "Analysis",
    "BayesFit",
    "GevFit",
    "MaximaFit",
    "ShapePrior",
    "Status",
    "SurgemaxError",
    "analyse",
    "block_maxima",
    "find",
    "fit_bayes",
    "fit_gev",
    "fit_maxima",
    "read",
]

_HOMES = {
    "Analysis": "station.analysis.result",
    "BayesFit": "extremes.bayesian.posterior",
    "GevFit": "extremes.estimators.fit",
    "MaximaFit": "station.any_maxima.result",
    "ShapePrior": "extremes.bayesian.priors",
    "Status": "extremes.solver.status",
    "SurgemaxError": "common.errors",
    "analyse": "station.analysis.entry",
    "block_maxima": "station.any_maxima.entry",
    "find": "records.catalogue.search",
    "fit_bayes": "extremes.bayesian.posterior",
    "fit_gev": "extremes.estimators.fit",
    "fit_maxima": "station.any_maxima.entry",
    "read": "station.analysis.entry",
}

sys.meta_path.insert(0, OldPaths())


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that Snakemake and the command line start without NumPy.
    if name == "__version__":
        return import_module("importlib.metadata").version("surgemax")
    if name in _HOMES:
        return getattr(import_module(f"surgemax.{_HOMES[name]}"), name)
    if name in FOLDERS:
        return import_module(f"surgemax.{name}")
    raise AttributeError(f"module 'surgemax' has no attribute {name!r}")
