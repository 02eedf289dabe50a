"""Storm-surge return levels from tide-gauge records with gaps."""
