"""Decide what the recommended levels rest on: remove, correct or doubt what is not storm surge.

It starts from the flags of `quality`, which only report, and adds detectors that spare real storms.
"""
