"""Working hours, and the one step that says when work can start."""
