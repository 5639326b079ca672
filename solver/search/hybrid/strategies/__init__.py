"""The ways in which a thread can spend its effort, one a file. Each holds its own tuning numbers."""
