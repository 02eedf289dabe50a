"""The level to build to under a rising sea: projections, and the levels that follow."""
