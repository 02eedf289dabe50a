"""Other methods' levels, which stand beside the recommended ones."""
