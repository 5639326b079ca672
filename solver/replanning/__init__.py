"""Internal: changing a shop or a plan in answer to what happens on the floor."""
