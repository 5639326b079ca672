"""What makes a shop impossible to plan, and the verifier of plans."""
