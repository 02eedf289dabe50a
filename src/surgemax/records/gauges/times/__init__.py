"""Time stamps in any spelling, and their zones."""
