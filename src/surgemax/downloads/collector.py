"""Decide for each piece of a record whether to use the kept copy or to ask the service."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from surgemax.downloads.client import Client, Reply
from surgemax.downloads.failures import NotFoundError, OfflineError, RequestError
from surgemax.downloads.pacing import RateLimit
from surgemax.downloads.settings import DownloadSettings
from surgemax.downloads.site import Site
from surgemax.downloads.store import Piece, Store
from surgemax.downloads.windows import Window

_SITE_KEY = "station"


@dataclass(frozen=True)
class Source:
    """One kind of reply."""

    limit: RateLimit
    suffix: str
    # Gives the years with usable levels, or None if the service has nothing; raises on a fault.
    inspect: Callable[[Reply], set[int] | None]
    # How long after the event the service may still add levels.
    delay: timedelta = timedelta(0)


class Collector:
    """Gathers one record's pieces, and the notes that the user should see."""

    def __init__(
        self,
        store: Store,
        client: Client,
        settings: DownloadSettings,
        progress: Callable[[str], None],
        now: datetime,
    ) -> None:
        self.store = store
        self.settings = settings
        self.progress = progress
        self.now = now
        self.notes: list[str] = []
        self._client = client
        self._previous_visit = store.last_checked
        self._unconfirmed_gaps: list[Piece] = []

    def windows(
        self,
        source: Source,
        windows: Sequence[Window],
        period: Window,
        address_of: Callable[[Window], str],
    ) -> Iterator[tuple[Window, Piece]]:
        """Yield each window with its piece, fetching only as far as the caller reads."""
        for number, window in enumerate(windows, start=1):
            label = f"{window.key.replace('_', ' to ')} ({number} of {len(windows)})"
            until = min(window.end, period.end)
            try:
                piece = self.piece(source, window.key, [address_of(window)], until, label)
            except OfflineError:
                # The passing of time alone must not break a run that worked offline before.
                if self._previous_visit is None or window.start <= self._previous_visit:
                    raise
                self._note_out_of_date(self._previous_visit)
            else:
                yield window, piece

    def piece(
        self, source: Source, key: str, addresses: Sequence[str], until: datetime | None, label: str
    ) -> Piece:
        """Return a piece that is up to date as far as `until`, from the first address with one."""
        kept = self.store.intact(key)
        if kept and (until is None or self._is_current(kept, until + source.delay)):
            return kept
        self.progress(f"fetching {label}")
        try:
            return self._fetch_first(source, key, addresses, kept)
        except RequestError as error:
            if kept is None:
                raise
            self.progress(f"using the kept copy, because {error}")
            self._note_out_of_date(kept.checked)
            return kept

    def optional_site(self, source: Source, address: str, read: Callable[[bytes], Site]) -> Site:
        """Return the name and position from a request that the download can do without."""
        kept = self.store.intact(_SITE_KEY)
        # A failure is remembered, and tried again only by a run that is using the network anyway.
        if kept is None or (kept.file is None and self._client.has_had_reply):
            try:
                kept = self._fetch(source, _SITE_KEY, address, None, optional=True)
            except RequestError as error:
                self.progress(f"no name or position, because {error}")
                if not isinstance(error, OfflineError):
                    self._record_gap(self._blank_piece(_SITE_KEY, address))
        return read(self.store.path(kept).read_bytes()) if kept and kept.file else Site()

    def forget_gaps(self) -> None:
        """Drop the empty windows of a route that does not know the record."""
        self._unconfirmed_gaps.clear()

    def _is_current(self, piece: Piece, settled: datetime) -> bool:
        age = self.now - piece.checked
        return piece.checked >= settled or age < timedelta(days=self.settings.refresh_days)

    def _fetch_first(
        self, source: Source, key: str, addresses: Sequence[str], kept: Piece | None
    ) -> Piece:
        for address in addresses[:-1]:
            try:
                return self._fetch(source, key, address, kept)
            except NotFoundError:
                continue
        return self._fetch(source, key, addresses[-1], kept)

    def _fetch(
        self, source: Source, key: str, address: str, kept: Piece | None, optional: bool = False
    ) -> Piece:
        body, years = self._client.get(address, source.limit, source.inspect, optional=optional)
        if kept and kept.years and not years:
            # Holdings can roll forward. What was once downloaded stays in use.
            piece = kept.model_copy(update={"checked": self.now})
            self.store.record(piece)
            return piece
        piece = self._blank_piece(key, address, years)
        if years is None:
            self._record_gap(piece)
            return piece
        piece = self.store.keep(piece, body, source.suffix)
        while self._unconfirmed_gaps:
            self.store.record(self._unconfirmed_gaps.pop())
        return piece

    def _record_gap(self, piece: Piece) -> None:
        """A misspelt id looks like a gap, so gaps are stored only once the id has proved right."""
        if self.store.knows_record:
            self.store.record(piece)
        else:
            self._unconfirmed_gaps.append(piece)

    def _blank_piece(self, key: str, address: str, years: set[int] | None = None) -> Piece:
        held = tuple(sorted(years or ()))
        return Piece(key=key, address=address, retrieved=self.now, checked=self.now, years=held)

    def _note_out_of_date(self, checked: datetime) -> None:
        note = (
            "The service could not be asked for newer levels, "
            f"so the record is as it stood on {checked:%Y-%m-%d}."
        )
        if note not in self.notes:
            self.notes.append(note)
