"""Where the surge and the water level of one period cannot both be right.

The two are fitted apart, and their tails can part far beyond the record.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from surgemax.common.messages import Concerns, Message, Weight

SLACK, SLACK_SHARE = 0.15, 0.1  # metres, and of the surge: less is the noise of two fits


def contradictions(
    periods: Sequence[float],
    surges: ArrayLike,
    heights: ArrayLike,
    tide: np.ndarray,
    graded: float | None = None,
) -> list[Message]:
    """`heights` are the water levels less mean level, and `tide` is hourly, about zero.

    Water is mean level plus tide plus surge. So it cannot stand higher than the surge on the
    highest tide, nor lower than the surge on a low one: nine hours in ten have more tide than that.
    Only the `graded` period's message is part of the verdict.
    """
    low, highest = float(np.quantile(tide[::7], 0.1)), float(tide.max())
    messages = []
    for period, surge, height in zip(periods, np.ravel(surges), np.ravel(heights), strict=True):
        slack = max(SLACK, SLACK_SHARE * surge)
        if height < surge + low - slack:
            why = f"even at low tide that surge would reach {surge + low:.2f} m"
        elif height > surge + highest + slack:
            why = f"even on the highest tide that surge would reach only {surge + highest:.2f} m"
        else:
            continue
        text = (
            f"The {period:,g}-year surge of {surge:.2f} m contradicts the water level of "
            f"{height:.2f} m above mean level: {why}. The record cannot fix so rare a level: "
            "go by the intervals."
        )
        weight = Weight.REMARK if period == graded else Weight.NOTE
        messages.append(Message(text, weight, Concerns.BOTH, code="surge_contradicts_water"))
    return messages
