"""The choices that the config offers. The registries take their keys from here, in this order.

They stand apart so that the config can be checked without loading pandas, SciPy or requests.
"""

from typing import Literal, TypeVar, get_args

Entry = TypeVar("Entry")

Service = Literal["gesla", "chs", "noaa", "uhslc"]
Parent = Literal["exponential", "t", "beta"]
TidalDatum = Literal["MSL", "MHHW", "MLLW", "MHW", "MLW", "HAT", "LAT"]
SurgeMeasure = Literal["residual", "skew"]


def registry(names: object, *entries: Entry) -> dict[str, Entry]:
    """One entry for each of a `Literal`'s names."""
    return dict(zip(get_args(names), entries, strict=True))
