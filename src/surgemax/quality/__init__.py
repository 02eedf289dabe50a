"""Flags for the faults that make false surges."""
