"""Answers for organisers, put together from many calls to `solve`."""
