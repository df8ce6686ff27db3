"""Back-of-the-envelope estimates, after sections 2 to 5 of Najnudel and Yen (2020)."""
