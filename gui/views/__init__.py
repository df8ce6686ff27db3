"""One view a tab. Each shows a page from `core.pages`."""
