"""The fit behind the recommended levels: the GEV with a prior on its shape."""
