"""Turn the files people have into one hourly series.

`read` takes files and `memory` takes pandas and xarray objects. Both return a `record`.
"""
