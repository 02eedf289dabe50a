"""Check the reading options before any file is opened. It imports nothing slow."""

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.options import (
    OVERRULABLE,
    ReadOptions,
    parse_date_order,
    parse_timezone,
    parse_units,
    setting,
)
from surgemax.records.gauges.times.epochs import parse_time_format


def check_options(options: ReadOptions) -> None:
    """Refuse a mistyped setting even if the data happen not to need it."""
    for text, parse in [
        (options.timezone, parse_timezone),
        (options.units, parse_units),
        (options.date_order, parse_date_order),
        (options.time_format, parse_time_format),
    ]:
        if text is not None:
            parse(text)
    for choice in options.rows or ():
        if "=" not in choice[1:]:
            raise SurgemaxError(
                f"{choice!r} chooses no rows. Write {setting('rows')} as COLUMN=VALUE, such as "
                "type=observed.",
                code="bad_setting",
            )
    for key in options.overrule or ():
        if key not in OVERRULABLE:
            raise SurgemaxError(
                f"Cannot overrule {key!r}. "
                f"Set {setting('overrule')} to {' or '.join(OVERRULABLE)}.",
                code="bad_setting",
            )
        if key != "station" and getattr(options, key) is None:
            raise SurgemaxError(
                f"To overrule the files' {key}, also set {setting(key)}.", code="bad_setting"
            )
    bounds = options.valid_range
    if bounds is not None and not (len(bounds) == 2 and bounds[0] < bounds[1]):
        raise SurgemaxError(
            f"Set {setting('valid_range')} to two numbers, the lower one first.", code="bad_setting"
        )
