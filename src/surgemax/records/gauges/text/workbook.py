"""Turn the sheets of an .xlsx workbook into tab-separated text, one line for each row."""

import io
import warnings
from datetime import datetime, time, timedelta

from surgemax.common.errors import SurgemaxError
from surgemax.records.gauges.passing import raise_if_passing


def sheet_texts(data: bytes, label: str) -> list[tuple[str, bytes]]:
    """Return the title and text of each sheet that is not empty."""
    import openpyxl  # slow to load and seldom needed

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, never about values
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = []
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some writers declare fewer rows than they store
                lines = ("\t".join(map(_cell_text, row)) for row in sheet.values)
                sheets.append((sheet.title, "\n".join(lines).encode()))
    except Exception as error:  # openpyxl has no error class of its own for a damaged workbook
        raise_if_passing(error, label)
        raise SurgemaxError(
            f"{label} is not a readable workbook ({error}). Save it again, or as CSV.",
            code="damaged",
        ) from error
    return [(title, text) for title, text in sheets if text.strip()]


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    return " ".join(str(value).replace('"', "").split())
