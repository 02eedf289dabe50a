"""The slowly changing mean sea level."""

import numpy as np

from surgemax.common.constants import HOURS_A_YEAR

# LOWESS is evaluated at this share of the record's span apart and interpolated between, which makes
# its cost linear. With the default span it moves the curve by under a millimetre.
KNOT_SPACING = 0.02
DEFAULT_SPAN = 0.75
YEARS_OF_RISE = 10  # one year's mean strays by about as much as the sea rises in so many


def mean_level(times: np.ndarray, levels: np.ndarray, span: float = DEFAULT_SPAN) -> np.ndarray:
    """Local linear LOWESS of the levels on increasing `times`, interpolated across NaN levels.

    A `span` above 1 asks for a window longer than the record. The curve then relaxes to a line that
    is all but level for a year or two, and so leaves the seasons to the tide.
    """
    from statsmodels.nonparametric.smoothers_lowess import lowess  # slow to import

    hours = (times - times[0]) / np.timedelta64(1, "h")
    seen = np.isfinite(levels)
    spacing = KNOT_SPACING * min(1.0, span / DEFAULT_SPAN) * np.ptp(hours[seen])
    smooth = lowess(
        levels[seen],
        hours[seen],
        frac=min(span, 1.0),
        it=0,
        delta=spacing,
        is_sorted=True,
        missing="none",
        return_sorted=False,
    )
    if span > 1:
        line = _cautious_line(hours[seen] / HOURS_A_YEAR, levels[seen])
        smooth = line + (smooth - line) / span**3  # a slope's variance falls as the length cubed
    return np.interp(hours, hours[seen], smooth)


def _cautious_line(years: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """Least squares, with the slope shrunk as far as a few years' ups and downs explain it."""
    years_seen, years = len(years) * np.median(np.diff(years)), years - years.mean()
    slope = np.mean(years * levels) / (years.var() + YEARS_OF_RISE**2 / years_seen)
    return levels.mean() + slope * years
