"""The search for a plan with fewer expected late orders."""
