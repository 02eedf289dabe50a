"""GESLA records that others have found wrong (openwatersio/stillwell's errata for GESLA 4.1)."""

import re
from typing import NamedTuple

from surgemax.common.messages import Message, Weight


class Fault(NamedTuple):
    """`text` completes "The record is". One that is not `usable` is not offered."""

    code: str
    text: str
    usable: bool = False


ANOTHER_GAUGE = Fault("gesla_wrong_gauge", "reported to hold another gauge's values")
MARSH_WELL = Fault("gesla_marsh_well", "reported to be a well in a marsh")
HOUR_EARLY = Fault("gesla_hour_early", "reported to be stamped an hour early", usable=True)
WITHDRAWN = Fault("gesla_withdrawn", "reported to have left GESLA with release 4.1")
_MARSH_WELLS = (90, 128)
_LAST_OWN_SITE = 148  # of Louisiana's CRMS network; those after it hold another site's values


def reported_fault(service: str, record: str) -> Fault | None:
    """What is said to be wrong with a service's record, if anything."""
    if service != "gesla":
        return None
    if site := re.fullmatch(r"crms(\d*).*-usa-crms", record):
        number = int(site[1] or _LAST_OWN_SITE + 1)
        if number in _MARSH_WELLS:
            return MARSH_WELL
        return HOUR_EARLY if number <= _LAST_OWN_SITE else ANOTHER_GAUGE
    if record == "uddevalla-2541-swe-smhi":
        return ANOTHER_GAUGE
    return WITHDRAWN if record.endswith("-nld-rws") else None


def fault_messages(service: str, record: str) -> list[Message]:
    """The warning for a record whose values are at hand, and so evidently not withdrawn."""
    fault = reported_fault(service, record)
    if fault is None or fault == WITHDRAWN:
        return []
    text = (
        f"GESLA's record {record} is {fault.text}. Compare a storm with the operator's own record "
        "and give that under `files`, or choose another gauge with `surgemax find --near`."
    )
    return [Message(text, Weight.REVIEW, code=fault.code)]
