"""The default search: dispatching rules, then annealing and tabu search from the archive, on every core."""
