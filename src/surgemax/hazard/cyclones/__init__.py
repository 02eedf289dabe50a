"""Tropical cyclones: which ones reached a gauge, and which of those it missed."""
