"""The stages of the paper's analysis, on the record as read."""
