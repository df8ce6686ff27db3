"""The commands that draw, and so need Qt, though no display."""
