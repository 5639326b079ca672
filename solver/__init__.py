"""Shopfront's public API is the names in `__all__`. Every submodule is internal and may change."""
