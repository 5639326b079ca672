"""Weeks in an invented shop, run by a dispatching rule or by our lists."""
