"""The stages behind the recommended levels, on the screened record."""
