"""The paper's genetic operators and ranking."""
