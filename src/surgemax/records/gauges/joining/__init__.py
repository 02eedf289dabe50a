"""A station's pieces joined into one hourly record."""
