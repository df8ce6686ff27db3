"""Draws a `core.pages.figure.Figure`. The screen and every file format share this one painter."""
