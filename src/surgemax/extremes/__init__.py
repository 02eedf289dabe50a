"""GEV estimation for block maxima. Knows nothing of tides or files."""
