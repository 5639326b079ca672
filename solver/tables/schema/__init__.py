"""What the shop's tables are: their columns, and the words that planners use for them."""
