"""The estimators on any block maxima, with no tide, datum or workflow: `surgemax fit`."""
