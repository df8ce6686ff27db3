"""Reading users' own tables: bytes become a Table once, and each reader then interprets that Table."""
