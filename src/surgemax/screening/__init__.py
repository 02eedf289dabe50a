"""Screening: the record less what is surely not storm surge."""
