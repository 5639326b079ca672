"""The published algorithm: an improved NSGA-II."""
