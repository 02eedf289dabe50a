"""Turn the files people have into one hourly series."""
