"""Floods that the gauge missed, as evidence for the fit, and the gaps worth looking up."""
