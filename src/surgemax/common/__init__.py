"""Small tools that all parts share."""
