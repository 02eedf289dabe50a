"""The paper's estimators and two more, with their intervals."""
