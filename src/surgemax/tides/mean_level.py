"""The slowly changing mean sea level."""

import numpy as np
from statsmodels.nonparametric.smoothers_lowess import lowess

# LOWESS is evaluated at this share of the record's span apart and interpolated between, which makes
# its cost linear. With the default span it moves the curve by under a millimetre.
KNOT_SPACING = 0.02
DEFAULT_SPAN = 0.75


def mean_level(times: np.ndarray, levels: np.ndarray, span: float = DEFAULT_SPAN) -> np.ndarray:
    """Local linear LOWESS of the levels on increasing `times`, interpolated across NaN levels."""
    hours = (times - times[0]) / np.timedelta64(1, "h")
    seen = np.isfinite(levels)
    spacing = KNOT_SPACING * min(1.0, span / DEFAULT_SPAN) * np.ptp(hours[seen])
    smooth = lowess(
        levels[seen],
        hours[seen],
        frac=span,
        it=0,
        delta=spacing,
        is_sorted=True,
        missing="none",
        return_sorted=False,
    )
    return np.interp(hours, hours[seen], smooth)
