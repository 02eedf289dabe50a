"""A station's analysis. `run` has its stages in order."""
