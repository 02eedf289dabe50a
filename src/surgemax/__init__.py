"""Storm-surge return levels from tide-gauge records with gaps."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from surgemax.errors import SurgemaxError
    from surgemax.extremes.fit import GevFit, fit_gev
    from surgemax.extremes.status import Status

__all__ = ["GevFit", "Status", "SurgemaxError", "fit_gev"]

_HOMES = {
    "GevFit": "extremes.fit",
    "Status": "extremes.status",
    "SurgemaxError": "errors",
    "fit_gev": "extremes.fit",
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that Snakemake and the command line start without NumPy.
    if name == "__version__":
        return import_module("importlib.metadata").version("surgemax")
    if name in _HOMES:
        return getattr(import_module(f"surgemax.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'surgemax' has no attribute {name!r}")
