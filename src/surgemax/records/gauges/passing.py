"""Tell a fault of the machine, which a second try may not meet, from a fault of the file."""

import errno
import re
from collections.abc import Iterator
from contextlib import contextmanager

from surgemax.common.errors import PassingError, SurgemaxError

_WRONG_PATH = (errno.ENOENT, errno.ENOTDIR, errno.EISDIR, errno.ENAMETOOLONG, errno.ELOOP)
# Libraries in C report a lack of memory under their own error classes.
_NO_MEMORY = re.compile(
    r"(?i)bad_alloc|(?:out of|not enough|insufficient|allocate) memory|memory allocation|\bmalloc\b"
    r"|failed to (?:launch worker thread|map segment)"
)


def raise_if_passing(error: BaseException, label: str) -> None:
    """Raise a PassingError if the machine is the cause of `error`, and not the file `label`."""
    cause: BaseException | None = error
    while cause is not None:
        if isinstance(cause, PassingError):
            raise cause
        said = cause.strerror if isinstance(cause, OSError) and cause.strerror else str(cause)
        if isinstance(cause, MemoryError) or _NO_MEMORY.search(said):
            raise PassingError(
                f"{label} could not be read for lack of memory. Free some or give the job more, "
                "and try again.",
                code="out_of_memory",
            ) from error
        # Unpackers and parsers also raise OSError for damage, but with no number of the system's.
        if isinstance(cause, OSError) and cause.errno in errno.errorcode.keys() - _WRONG_PATH:
            remedy = "its permissions" if isinstance(cause, PermissionError) else "its disk"
            raise PassingError(
                f"Cannot read {label}: {said}. Check {remedy}, and try again.", code="unreadable"
            ) from error
        cause = cause.__cause__


@contextmanager
def passing_faults(label: str) -> Iterator[None]:
    """Name the file for a passing fault anywhere in the block."""
    try:
        yield
    except SurgemaxError:
        raise
    except Exception as error:
        raise_if_passing(error, label)
        raise
