"""What the gaps are like, and what they do to the estimators."""
