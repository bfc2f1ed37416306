"""Find the smallest change to a two-sided matching market that makes an outcome stable, and prove it."""

from matchsway.actions import Add, Delete, Forbid, Reorder, Swap
from matchsway.analysis.audit import audit
from matchsway.analysis.explain import explain
from matchsway.errors import InputError, InternalError
from matchsway.formats import read_market, read_matching
from matchsway.goals import Exclude, Include, Stable, Unique, Unstable
from matchsway.market import Market
from matchsway.result import Result
from matchsway.solve import solve
from matchsway.stability.queries import (
    blocking_pairs,
    count_stable_matchings,
    rotations,
    stable_matching,
    stable_matchings,
    stable_pairs,
)

__version__ = "0.1.0"

__all__ = [
    "Add",
    "Delete",
    "Exclude",
    "Forbid",
    "Include",
    "InputError",
    "InternalError",
    "Market",
    "Reorder",
    "Result",
    "Stable",
    "Swap",
    "Unique",
    "Unstable",
    "audit",
    "blocking_pairs",
    "count_stable_matchings",
    "explain",
    "read_market",
    "read_matching",
    "rotations",
    "solve",
    "stable_matching",
    "stable_matchings",
    "stable_pairs",
]
