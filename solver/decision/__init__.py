"""Internal: choosing a plan, comparing plans and explaining them."""
