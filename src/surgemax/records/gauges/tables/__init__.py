"""Text to a table, and which of its columns and rows hold the record."""
