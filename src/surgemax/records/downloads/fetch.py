"""Download one record, or find it already in the data folder."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from surgemax.common.errors import PassingError, SurgemaxError
from surgemax.common.names import Service, registry
from surgemax.records.catalogue.faults import fault_messages, reported_fault
from surgemax.records.downloads.client import Client
from surgemax.records.downloads.collector import Collector
from surgemax.records.downloads.coverage import coverage_notes, window_notes
from surgemax.records.downloads.pacing import LOCK_FOLDER
from surgemax.records.downloads.services.chs import CHS
from surgemax.records.downloads.services.gesla import GESLA
from surgemax.records.downloads.services.noaa import NOAA
from surgemax.records.downloads.services.provider import Provider
from surgemax.records.downloads.services.uhslc import UHSLC
from surgemax.records.downloads.settings import DownloadSettings, normalise_record
from surgemax.records.downloads.store import Piece, Store
from surgemax.records.downloads.windows import EARLIEST_YEAR, Years, period_of, utc_now

PROVIDERS = registry(Service, GESLA, CHS, NOAA, UHSLC)


@dataclass(frozen=True)
class Download:
    """A record's raw files, oldest first, and where they came from."""

    files: list[str]
    name: str | None
    latitude: float | None
    longitude: float | None
    sources: list[dict[str, str]]  # one per file: address, retrieved, sha256, file
    terms: str
    citation: str
    notes: list[str]
    datum: str | None = None  # where the service or the request fixes it
    unconfirmed: bool = False  # an empty window may yet hold levels, so a rerun should ask again


def download_record(
    service: str,
    record: str,
    years: tuple[int, int] | None,
    folder: Path,
    settings: DownloadSettings,
    progress: Callable[[str], None],
) -> Download:
    """Return the files that cover `years` (None: all there is), fetching those `folder` lacks.

    The files can reach beyond `years`. Any failure is a SurgemaxError.
    """
    record = normalise_record(service, record)
    provider = PROVIDERS[service]
    folder = Path(folder)
    try:
        _check_years(years, utc_now().year)
        with (
            _record_lock(folder / LOCK_FOLDER / f"{service}-{record}.record.lock", progress),
            closing(Client(folder, settings, progress)) as client,
        ):
            store = Store(folder / service / record)
            collector = Collector(store, client, settings, progress, utc_now())
            return _assemble(provider, collector, record, years, fault_messages(service, record))
    except SurgemaxError as error:
        kind, code, cause = SurgemaxError, error.code, str(error).rstrip(".")
    except OSError as error:
        kind, code = PassingError, "folder_unusable"
        cause = f"{folder} cannot be used ({error}). Check its permissions and the free space"
    raise kind(
        f"Could not download {service} record {record}: {cause}.\n{_suggestions(service, record)}"
        f"To supply it by hand, {provider.by_hand(record, settings)}, and give the station "
        "`files: [path/to/the/file]` in place of `service` and `record`.",
        code=code,
    )


def _suggestions(service: str, record: str) -> str:
    from surgemax.records.catalogue.search import similar_records  # loads pandas

    if similar := similar_records(service, record):
        fault = reported_fault(service, record)
        why = f"{fault.text}. Our list" if fault else "not in our list, which"
        return f"That id is {why} has {', '.join(similar)}. See `surgemax find`.\n"
    return ""


def _check_years(years: Years | None, this_year: int) -> None:
    if years and not (years[0] <= min(years[1], this_year) and years[1] >= EARLIEST_YEAR):
        raise SurgemaxError(
            f"`years: {list(years)}` covers no year from {EARLIEST_YEAR} to {this_year}. "
            "Give the first year and then the last",
            code="bad_years",
        )


@contextmanager
def _record_lock(path: Path, progress: Callable[[str], None]) -> Iterator[None]:
    """The operating system frees this lock when its holder dies, so a kill leaves none behind."""
    path.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(path)
    try:
        held = lock.acquire(blocking=False)
    except Timeout:
        progress("waiting for another job that is downloading this record")
        held = lock.acquire()
    with held:
        yield


def _assemble(
    provider: Provider,
    collector: Collector,
    record: str,
    years: Years | None,
    warnings: Sequence[str],
) -> Download:
    pieces, site = provider.collect(collector, record, years)
    period = period_of(years, collector.now)
    wanted = range(period.start.year, period.end.year)
    held = {year for piece in pieces for year in piece.years}
    gaps = coverage_notes(held, wanted if years else None, provider.short_holdings)
    gaps += window_notes(collector.empty, period, set(wanted) - held if years else set())
    useful = [piece for piece in pieces if any(year in wanted for year in piece.years)]
    sources = [_source(piece, collector.store) for piece in sorted(useful, key=lambda p: p.key)]
    return Download(
        files=[source["file"] for source in sources],
        name=site.name,
        latitude=site.latitude,
        longitude=site.longitude,
        sources=sources,
        terms=provider.terms,
        citation=provider.citation,
        notes=[*warnings, *collector.notes, *gaps],
        datum=provider.datum,
        unconfirmed=not all(collector.empty.values()),
    )


def _source(piece: Piece, store: Store) -> dict[str, str]:
    return {
        "address": piece.address,
        "retrieved": f"{piece.retrieved:%Y-%m-%dT%H:%M:%SZ}",
        "sha256": str(piece.sha256),
        "file": str(store.path(piece)),
    }
