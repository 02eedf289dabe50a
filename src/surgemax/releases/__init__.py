"""What keeps programs written for earlier releases working. New code has no need of it."""
