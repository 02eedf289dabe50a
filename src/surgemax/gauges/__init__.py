"""Turn the files people have into one hourly series.

`read` (files) and `memory` (pandas and xarray) are the ways in, and a `record` comes out.
"""
