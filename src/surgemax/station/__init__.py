"""A station's analysis. `wiring` lists its stages in order, and `run` runs them."""
