"""Named tables to a Shop, one file a table or a doubt about one."""
