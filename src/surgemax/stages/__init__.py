"""A station's analysis as small typed functions, which the rules and `surgemax.analyse` share."""
