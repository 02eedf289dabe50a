"""Times as they are written in the config."""

from datetime import UTC, datetime, timedelta


def is_date(value: object) -> bool:
    """Whether a time is written without an hour."""
    return len(str(value)) <= len("1999-03-01")


def instant(value: object, end_of_day: bool = False) -> str:
    """A time as ISO text in UTC. A date means its first second, or its last."""
    try:
        moment = datetime.fromisoformat(str(value))
    except ValueError:
        raise ValueError(f"{value!r} is not a time; write 1999-03-01 or 1999-03-01T06:00") from None
    if end_of_day and is_date(value):
        moment += timedelta(days=1, seconds=-1)
    if moment.tzinfo:
        moment = moment.astimezone(UTC).replace(tzinfo=None)
    return moment.isoformat(timespec="seconds")
