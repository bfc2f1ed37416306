"""A season as one file. Whatever a release has saved must open later."""
