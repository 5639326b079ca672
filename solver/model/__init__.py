"""Internal: the shop, its plans and the rules that bind them. Import public names from `solver`."""
