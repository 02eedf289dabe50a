"""NetCDF files and xarray objects, by the CF conventions."""
