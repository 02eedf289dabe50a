# One machine. --cores N overrides this.
cores: all
