"""Detectors that report on the record as read, and change nothing.

They give flags.csv and the verdict's checks on the record. `screening` is what acts on the flags.
"""
