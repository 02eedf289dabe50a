"""The numbers that McVittie and Murphy published, and ours beside them."""
