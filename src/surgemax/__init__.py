"""Storm-surge return levels from tide-gauge records with gaps."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from surgemax.compat import OldPaths

if TYPE_CHECKING:
    from surgemax.analysis.entry import analyse, read
    from surgemax.analysis.result import Analysis
    from surgemax.catalogue.search import find
    from surgemax.errors import SurgemaxError
    from surgemax.extremes.bayesian.posterior import BayesFit, fit_bayes
    from surgemax.extremes.bayesian.priors import ShapePrior
    from surgemax.extremes.estimators.fit import GevFit, fit_gev
    from surgemax.extremes.solver.status import Status

__all__ = [
    "Analysis",
    "BayesFit",
    "GevFit",
    "ShapePrior",
    "Status",
    "SurgemaxError",
    "analyse",
    "find",
    "fit_bayes",
    "fit_gev",
    "read",
]

_HOMES = {
    "Analysis": "analysis.result",
    "BayesFit": "extremes.bayesian.posterior",
    "GevFit": "extremes.estimators.fit",
    "ShapePrior": "extremes.bayesian.priors",
    "Status": "extremes.solver.status",
    "SurgemaxError": "errors",
    "analyse": "analysis.entry",
    "find": "catalogue.search",
    "fit_bayes": "extremes.bayesian.posterior",
    "fit_gev": "extremes.estimators.fit",
    "read": "analysis.entry",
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
    raise AttributeError(f"module 'surgemax' has no attribute {name!r}")
