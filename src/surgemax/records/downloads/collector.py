"""Decide for each piece of a record whether to use the kept copy or to ask the service."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from surgemax.records.downloads.client import Client, Reply
from surgemax.records.downloads.confirmation import BATCH, confirm_empty
from surgemax.records.downloads.failures import NotFoundError, OfflineError, RequestError
from surgemax.records.downloads.pacing import RateLimit
from surgemax.records.downloads.settings import DownloadSettings
from surgemax.records.downloads.site import Site
from surgemax.records.downloads.store import Piece, Store
from surgemax.records.downloads.windows import Window, window_of

_SITE_KEY = "station"
_FAILURES_BEFORE_GIVING_UP = 2  # in a row; each has used up its retries


@dataclass(frozen=True)
class ReplyKind:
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
        self.empty: dict[Window, bool] = {}  # the windows with no levels: is that confirmed?
        self._client = client
        self._previous_visit = store.last_checked
        self._failures = 0
        self._doubted: set[str] = set()  # keys whose "no data" in this run is not yet believed

    def windows(
        self,
        source: ReplyKind,
        windows: Sequence[Window],
        period: Window,
        address_of: Callable[[Window], str],
    ) -> Iterator[tuple[Window, Piece]]:
        """Give each window with its piece. The empty ones are asked about again at the end."""
        pieces: dict[Window, Piece] = {}
        for number, window in enumerate(windows, start=1):
            label = f"{window.label} ({number} of {len(windows)})"
            until = min(window.end, period.end)
            try:
                pieces[window] = self.piece(source, window.key, [address_of(window)], until, label)
            except OfflineError as error:
                self._do_without(window, error)
        try:
            self._confirm(source, pieces, address_of)
        except RequestError as error:
            for window in [window for window in pieces if window.key in self._doubted]:
                if kept := self.store.intact(window.key):
                    self._fall_back_on(kept)
                else:
                    self._do_without(window, error)
            self.progress(f"using the kept copies, because {error}")
        self.empty |= {w: piece.confirmed for w, piece in pieces.items() if not piece.years}
        return iter(pieces.items())

    def piece(
        self,
        source: ReplyKind,
        key: str,
        addresses: Sequence[str],
        until: datetime | None,
        label: str,
    ) -> Piece:
        """Return a piece that is up to date as far as `until`, from the first address with one."""
        kept = self.store.intact(key)
        if kept and (until is None or self._is_current(kept, until + source.delay)):
            return kept
        if kept and self._failures >= _FAILURES_BEFORE_GIVING_UP:
            return self._fall_back_on(kept)
        self.progress(f"fetching {label}")
        try:
            return self._fetch_first(source, key, addresses, kept)
        except RequestError as error:
            if kept is None:
                raise
            self._failures += 1
            self.progress(f"using the kept copy, because {error}")
            return self._fall_back_on(kept)

    def optional_site(self, source: ReplyKind, address: str, read: Callable[[bytes], Site]) -> Site:
        """Return the name and position from a request that the download can do without."""
        kept = self.store.intact(_SITE_KEY)
        # A failure is remembered, and tried again only by a run that is using the network anyway.
        if kept is None or (kept.file is None and self._client.has_had_reply):
            try:
                kept = self._fetch(source, _SITE_KEY, address, None, optional=True)
            except RequestError as error:
                self.progress(f"no name or position, because {error}")
                if not isinstance(error, OfflineError):
                    self.store.record(self._blank_piece(_SITE_KEY, address))
        return read(self.store.path(kept).read_bytes()) if kept and kept.file else Site()

    def forget_gaps(self) -> None:
        """Drop the empty windows of a route that does not know the record."""
        self.empty.clear()
        self._failures = 0

    def _is_current(self, piece: Piece, settled: datetime) -> bool:
        if not (piece.years or piece.confirmed) and window_of(piece.key):
            return False
        age = self.now - piece.true_at
        return piece.true_at >= settled or age < timedelta(days=self.settings.refresh_days)

    def _confirm(
        self, source: ReplyKind, pieces: dict[Window, Piece], address_of: Callable[[Window], str]
    ) -> None:
        """Give each doubted window among `pieces` its levels, or store it as empty."""

        def doubted() -> list[Window]:
            return [window for window in pieces if window.key in self._doubted]

        def is_still_empty(window: Window) -> bool:
            self.progress(f"asking again about {window.label}, which came back empty")
            kept = self.store.intact(window.key)
            pieces[window] = self._fetch(source, window.key, address_of(window), kept)
            return window.key in self._doubted

        def has_levels(window: Window) -> bool:
            self.progress(f"checking that the service is up, with {window.label}")
            return bool(self._client.get(address_of(window), source.limit, source.inspect)[1])

        # A misspelt id looks like a gap, so nothing is stored until the id has proved right.
        if not self._witnesses() and all(map(is_still_empty, doubted()[:BATCH])):
            return
        patience = self.settings.retries, self._client.back_off
        for window in confirm_empty(
            doubted(), self._witnesses(), is_still_empty, has_levels, *patience
        ):
            update = {"checked": self.now, "confirmed": True}
            pieces[window] = pieces[window].model_copy(update=update)
            self.store.record(pieces[window])
            self._doubted.remove(window.key)

    def _witnesses(self) -> list[Window]:
        return [window for key in self.store.keys_with_levels() if (window := window_of(key))]

    def _fetch_first(
        self, source: ReplyKind, key: str, addresses: Sequence[str], kept: Piece | None
    ) -> Piece:
        for address in addresses[:-1]:
            try:
                return self._fetch(source, key, address, kept)
            except NotFoundError:
                continue
        return self._fetch(source, key, addresses[-1], kept)

    def _fetch(
        self, source: ReplyKind, key: str, address: str, kept: Piece | None, optional: bool = False
    ) -> Piece:
        body, years = self._client.get(address, source.limit, source.inspect, optional=optional)
        self._failures = 0
        held = kept if kept and kept.years else None
        if not years and (held or window_of(key)):
            self._doubted.add(key)
            # Holdings can roll forward. What was once downloaded stays in use.
            return held or self._blank_piece(key, address)
        self._doubted.discard(key)
        return self.store.keep(self._blank_piece(key, address, years), body, source.suffix)

    def _fall_back_on(self, kept: Piece) -> Piece:
        if kept.years or kept.confirmed:  # an unconfirmed gap gets a note of its own
            self._note_out_of_date(kept.true_at)
        return kept

    def _do_without(self, window: Window, error: RequestError) -> None:
        """The passing of time alone must not break a run that worked without the service before."""
        visit = self._previous_visit
        if visit is None or window.start <= visit:
            raise error
        self._note_out_of_date(visit)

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
