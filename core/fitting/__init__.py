"""Comparing a scenario with observed counts, and fitting its numbers to them."""
