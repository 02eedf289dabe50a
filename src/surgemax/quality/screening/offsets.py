"""How far a lasting datum lies from the usual one, measured from the months on either side.

A flag's size depends on the jump between two values, and a gauge that is being reset often reads
wildly just then. Any error in it would pass into every surge of the stretch.
"""

import re
from itertools import pairwise

import numpy as np

from surgemax.quality.screening.finding import around
from surgemax.quality.screening.flagged import Flag
from surgemax.quality.steps import YEAR_VALUES

FEWEST_VALUES = 1440  # over less than two months, the weather is a greater error than the jump's
FLAG_WEIGHT = 0.01  # so that a flag's own size counts only where nothing else does
ADRIFT_HOURS = 30 * 24


def remeasured(flags: list[Flag], series: np.ndarray) -> list[Flag]:
    """The datum flags with the sizes that best close the steps in `series`, level less tide."""
    if not flags:
        return flags
    seen = np.isfinite(series)
    owner = np.full(len(series), len(flags))  # the last index stands for the usual datum
    for index, flag in enumerate(flags):
        owner[flag.fault.rows] = index
    owner, series = owner[seen], series[seen]
    edges = [0, *(np.flatnonzero(np.diff(owner)) + 1), len(series)]
    unit = np.eye(len(flags) + 1)[:, :-1]
    rows = list(FLAG_WEIGHT * unit[:-1])
    steps = [FLAG_WEIGHT * flag.size for flag in flags]
    for (start, edge), (_, stop) in pairwise(pairwise(edges)):
        if (width := min(edge - start, stop - edge, YEAR_VALUES)) >= FEWEST_VALUES:
            step = np.median(series[edge : edge + width]) - np.median(series[edge - width : edge])
            weight = np.sqrt(width / YEAR_VALUES)
            rows.append(weight * (unit[owner[edge]] - unit[owner[edge - 1]]))
            steps.append(weight * step)
    sizes = np.linalg.lstsq(np.array(rows), np.array(steps))[0]
    return [_resized(flag, size) for flag, size in zip(flags, sizes.tolist(), strict=True)]


def is_adrift(flag: Flag, series: np.ndarray) -> bool:
    """Whether a stretch is a few months between long gaps, without the record's greatest storm.

    Its offset cannot be told from that season's mean level, so its surges have no known zero.
    """
    rows, seen = flag.fault.rows, np.isfinite(series)
    values = series[rows][seen[rows]]
    if len(values) >= YEAR_VALUES // 2 or seen[around(rows, ADRIFT_HOURS)].sum() > len(values):
        return False
    rest = np.delete(series, rows)
    return bool(values.max() - np.median(values) < np.nanmax(rest) - np.nanmedian(rest))


def _resized(flag: Flag, size: float) -> Flag:
    said = f"{abs(size):.2f} m {'above' if size > 0 else 'below'}"
    detail = re.sub(r"[\d.]+ m (above|below)", said, flag.fault.detail)
    return Flag(flag.fault._replace(detail=detail), size)
