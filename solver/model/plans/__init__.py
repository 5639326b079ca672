"""Measuring a plan, finding what its work waits for, and fitting more work in."""
