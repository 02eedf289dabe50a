"""Hourly levels: finding a gauge, fetching its record, reading it, or making one up."""
