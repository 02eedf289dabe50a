"""The synthetic demo gauge."""
