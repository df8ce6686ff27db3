"""Edits: pure functions from one Scenario to the next. Each raises InputError or returns a valid one."""
