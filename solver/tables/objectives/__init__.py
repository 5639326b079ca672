"""The tables about objectives: pairwise comparisons, and plans with their values."""
