"""The settings: their one definition, and how they are loaded."""
