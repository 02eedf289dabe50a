"""One station from Python: `read`, `analyse` and its result."""
