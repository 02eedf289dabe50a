"""What a short record's ordinary storms and tides, and its neighbours, say of its extremes."""
