"""Internal: the shop and its plans as data. The folders time them, translate them and check them."""
