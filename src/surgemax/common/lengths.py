"""The units in which levels can be shown. They are always computed and stored in metres."""

METRES_IN = {"m": 1.0, "ft": 0.3048}
