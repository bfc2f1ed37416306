"""Which entries of a list are tied, and the rule that put them in order."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists
from matchsway.market.messages import Message
from matchsway.support.integers import Flags, Ints

# The rules complete "ties are broken by ...". The first lottery draws once a side.
BY_ORDER = "order of appearance"
LOTTERIES = ("lottery", "lottery-each")
CHOSEN = "the organiser's choice of allocation"


def draw_rule(kind: str, seed: int) -> Message:
    """For one of the `LOTTERIES`, or "tickets"."""
    codes = {"lottery": "by-lottery", "lottery-each": "by-lottery-each", "tickets": "by-tickets"}
    return Message(codes[kind], kind=kind, seed=seed)


def draw_of(rule: str | None) -> tuple[str, int] | None:
    """The kind and the seed, if the rule is a draw."""
    return (rule.values["kind"], rule.values["seed"]) if isinstance(rule, Message) else None


class Ties(NamedTuple):
    first: Ints  # per entry: the first entry of its tie
    rule: str  # completes "ties are broken by ..."

    @classmethod
    def of(cls, lists: Lists, tier: Ints, rule: str) -> Ties | None:
        """`tier` is equal for neighbours that are tied. None if no two are."""
        opens = np.ones(len(tier), dtype=np.bool_)
        opens[1:] = tier[1:] != tier[:-1]
        opens[lists.start[:-1][lists.lengths > 0]] = True
        if opens.all():
            return None
        return cls(np.maximum.accumulate(np.arange(len(tier), dtype=np.int32) * opens), rule)


def tie_starts(lists: Lists, ties: Ties | None) -> Ints:
    """Per entry. Within a list, a lower one is strictly preferred."""
    return np.arange(len(lists.partner), dtype=np.int32) if ties is None else ties.first


def tie_stops(lists: Lists, ties: Ties | None) -> Ints:
    """Per entry: the entry after the last of its tie."""
    first = tie_starts(lists, ties)
    return np.searchsorted(first, first, side="right").astype(np.int32)


def drawn(
    n_left: int, n_agents: int, partner: Ints, tier: Ints, lottery: str, random: np.random.Generator
) -> Ints:
    """All entries, with each tie in the order of a draw. `tier` rises, and is equal within a tie."""
    if lottery == "lottery":
        tickets = np.concatenate([random.permutation(n_left), random.permutation(n_agents - n_left)])[partner]
    else:
        tickets = random.integers(1 << 31, size=len(partner))
    return by_tickets(tier, tickets)


def by_tickets(tier: Ints, tickets: Ints) -> Ints:
    """All entries, with the lowest ticket first in each tie. `tickets` are per entry."""
    return np.argsort((tier.astype(np.int64) << 31) + tickets)


def opinionated(lists: Lists, ties: Ties | None) -> Flags:
    """Per agent: it strictly prefers someone on its list to someone else."""
    first, flags = tie_starts(lists, ties), lists.lengths > 1
    flags[flags] = first[lists.start[1:][flags] - 1] > lists.start[:-1][flags]
    return flags
