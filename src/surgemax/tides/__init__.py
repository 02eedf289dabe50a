"""Mean level, harmonic tide and surge."""
