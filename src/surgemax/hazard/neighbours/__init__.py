"""What other gauges along the coast can tell about a site's record."""
