"""Bringing tables in: by menu, drop or paste, each through a dialog with a preview."""
