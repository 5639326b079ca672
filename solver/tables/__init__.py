"""Files and tables to a Shop, and back. `reading` and `writing` are the ways in."""
