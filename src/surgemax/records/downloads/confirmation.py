"""Tell a real gap from a false "no data": NOAA and ERDDAP both say that when they are down."""

from collections.abc import Callable, Iterator, Sequence

from surgemax.records.downloads.failures import OutageError
from surgemax.records.downloads.windows import Window

BATCH = 24  # windows asked about between two checks on the service


def confirm_empty(
    doubted: Sequence[Window],
    witnesses: Sequence[Window],
    is_still_empty: Callable[[Window], bool],
    has_levels: Callable[[Window], bool],
    retries: int,
    back_off: Callable[[int], None],
) -> Iterator[Window]:
    """Ask again about windows that came back empty, and yield those that really are.

    A witness is a window whose levels the service has sent before. A batch of answers counts if
    a witness is sent again just before it and just after it, and none of its answers changed.
    """
    pending = list(doubted)
    denials = 0
    asked_in_vain = 0  # the length of the batch that awaits its closing check
    while pending:
        witness = witnesses[denials % len(witnesses)]  # one may have been withdrawn for good
        if has_levels(witness):
            yield from pending[:asked_in_vain]
            batch, rest = pending[asked_in_vain:][:BATCH], pending[asked_in_vain:][BATCH:]
            empty = [window for window in batch if is_still_empty(window)]
            pending = empty + rest
            asked_in_vain = len(batch) if empty == batch else 0
            continue
        asked_in_vain = 0
        denials += 1
        if denials > retries:
            raise OutageError(
                f"the service seems to be down: it answers 'no data' even for {witness.label}, "
                "which it has sent before. Try again later; what has come so far is kept"
            )
        back_off(denials)
