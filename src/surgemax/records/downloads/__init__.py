"""Fetch records from the tide-gauge services into `data/`."""
