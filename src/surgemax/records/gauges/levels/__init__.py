"""Levels in any spelling: their gaps, flags and units."""
