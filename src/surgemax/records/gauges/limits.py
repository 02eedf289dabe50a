"""Limits on the size and the years of a tide-gauge record."""

LARGEST_FILE = 2_000_000_000  # bytes, unpacked; Arrow's string offsets end just above
LARGEST_JSON = 300_000_000  # bytes; parsed JSON takes about ten times its size in memory
MOST_ROWS = 50_000_000  # of one station; 150 years of six-minute data are 13 million
MOST_COLUMNS = 200
FIRST_YEAR = 1700
LAST_YEAR = 2199
