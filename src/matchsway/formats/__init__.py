"""Reading and writing files."""

from matchsway.formats.markets import read_market
from matchsway.formats.pairs import read_matching

__all__ = ["read_market", "read_matching"]
