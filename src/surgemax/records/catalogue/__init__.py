"""The gauges that can be downloaded, for finding one without a network."""
