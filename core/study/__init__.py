"""A scenario run in full: with its ranges, and beside what it is compared with."""
