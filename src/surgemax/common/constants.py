"""Numbers that several parts share."""

HOURS_A_YEAR = 8766  # 365.25 days
