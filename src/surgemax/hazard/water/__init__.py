"""Still-water levels on the datum of the record."""
