"""Local search: annealing, tabu search and load balancing."""
