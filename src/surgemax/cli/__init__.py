"""The `surgemax` command."""
