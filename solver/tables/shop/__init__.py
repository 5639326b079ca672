"""Named tables to a Shop, one file a table."""
