"""Peaks over a threshold, L-moments and trends, for the second opinions."""
