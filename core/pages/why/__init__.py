"""The pages of the Why view."""
