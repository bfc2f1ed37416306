"""The target has no blocking pair."""

from __future__ import annotations

from matchsway.methods.cpsat.edits import Edits
from matchsway.methods.cpsat.matchings import MatchingModel


def encode(edits: Edits) -> None:
    MatchingModel.target(edits).require_stable(alone=True)
