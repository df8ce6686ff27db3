"""Editors turn what the user does into edits of the document."""
