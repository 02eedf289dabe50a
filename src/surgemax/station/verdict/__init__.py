"""The checks on the record and on both levels, and the grade that they give."""
