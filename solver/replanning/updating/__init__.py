"""Bringing a fresh export into the shop that was planned last."""
