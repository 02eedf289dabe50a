"""What each service's module supplies."""

from collections.abc import Callable
from dataclasses import dataclass

from surgemax.records.downloads.collector import Collector
from surgemax.records.downloads.settings import DownloadSettings
from surgemax.records.downloads.site import Site
from surgemax.records.downloads.store import Piece
from surgemax.records.downloads.windows import Years


@dataclass(frozen=True)
class Provider:
    """A download service."""

    collect: Callable[[Collector, str, Years | None], tuple[list[Piece], Site]]
    by_hand: Callable[[str, DownloadSettings], str]  # completes "To supply it by hand, ..."
    terms: str
    citation: str
    # Set where mostly empty years mean that the wrong service was chosen: they are then an error.
    short_holdings: str | None = None
    datum: str | None = None  # None: it differs from record to record
