"""Maximise many GEV likelihoods at once."""
