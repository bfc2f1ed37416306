"""Stable matchings of a market as it stands."""
