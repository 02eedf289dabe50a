"""Turn the files people have into one hourly series.

`read` (files) and `memory` (pandas and xarray) are the ways in, and `record` is what comes out.
A file passes through the modules in this order:

1. Settings: `options`, `epochs` (time formats), `validation`.
2. Bytes to text: `paths`, `sources` (unpacking), `workbook`, `decoding`.
3. Then one of three routes, which all end in `readings`.
   a. NetCDF: `netcdf`, `variables`, `cf` (which variable is which), `attributes`.
   b. An agency's own format: `providers`, whose tabular formats borrow the second half of c.
   c. Text to a `table`: `formats`, through `replies` (JSON), `markup` (XML, HTML) or `layout`,
      `delimited` and `aligned` (blank cells). Table to readings: `interpret`, through `header`,
      `statements` (zone, unit, datum), `selection` (which rows), `columns`, `timing`, `stamps`,
      `dates`, `counts` and `packed` (numeric times), `rows` (stray lines), `flags` and `levels`.
4. Readings to a `piece` in UTC and metres: `settle`, through `zones`, `gaps` and `units`.
5. Pieces to a record: `station`, `basis` (do zones and units agree?), `repeats`, `hourly`,
   `agreement` (do the tides?).

Used throughout: `notes`, `problems` (one refusal for many faults), `vocabulary`, `limits`.
"""
