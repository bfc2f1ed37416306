"""A lottery that anyone can check, and in which nobody's ticket depends on who else takes part."""

from __future__ import annotations

import hashlib
import unicodedata
from collections.abc import Sequence

import numpy as np

from matchsway.market.names import Name, Party, Roster, as_name
from matchsway.market.ties import draw_of
from matchsway.support.checks import whole_number
from matchsway.support.integers import Ints

DRAWN_FOR = "Ticket drawn for"  # a column of the results file
_PARTIES: tuple[Party, ...] = ("left", "right", "supervisor")
_UNSEEN = str.maketrans("", "", "\xad\u200b\u200e\u200f\u2060\ufeff")


def ticket(seed: int, name: Name) -> str:
    """The SHA-256, in hex, of the UTF-8 text SEED:NAME. In every tie the lower ticket comes first.

    The name counts `as_typed`.

    >>> ticket(7, "Ana")[:8]
    '8182b258'
    """
    return _ticket(whole_number(seed, "the seed", 0, None), as_typed(as_name(name, "a ticket")))


def as_typed(name: Name) -> str:
    r"""Without what nobody sees on a page, and so nobody would type to check their ticket.

    >>> as_typed("Zoe\u0308\xa0 Ott") == "Zo\xeb Ott"
    True
    """
    text = str(name)
    return " ".join(
        (text if text.isascii() else unicodedata.normalize("NFC", text.translate(_UNSEEN))).split()
    )


def drawn_as(roster: Roster, name: Name) -> str:
    """The text that an agent's ticket is drawn for."""
    return roster.drawn_as[name] if name in roster.drawn_as else as_typed(name)


def ticket_recipe(roster: Roster, seed: int) -> str:
    other = f", or by the text under {DRAWN_FOR}" if roster.drawn_as else ""
    return f"A ticket is the SHA-256 hash of “{seed}:” followed by the name as listed{other}."


def ticket_of(roster: Roster, seed: int, name: Name) -> str:
    return _ticket(seed, drawn_as(roster, name))


def draw(roster: Roster, seed: int, party: Party) -> list[int]:
    """The agents of a party, by their places in it, from the lowest ticket.

    Namesakes share a ticket, since neither's may depend on the other. Their names as listed part them.
    """
    names = roster.supervisors if party == "supervisor" else roster.names[party]
    tickets = [ticket_of(roster, seed, name) for name in names]
    if len(set(tickets)) < len(tickets):
        tickets = [first + _ticket(seed, name) for first, name in zip(tickets, names, strict=True)]
    return sorted(range(len(names)), key=tickets.__getitem__)


def _ticket(seed: int, name: Name) -> str:
    return hashlib.sha256(f"{seed}:{name}".encode(errors="surrogatepass")).hexdigest()


def _parties(roster: Roster) -> list[tuple[int, Sequence[Name]]]:
    """The first number of each, and its names."""
    left, right = roster.names.values()
    return [(0, left), (len(left), right), (len(left) + len(right), roster.supervisors)]


def ticket_order(roster: Roster, seed: int) -> Ints:
    """Per holder: its number if each side, and the supervisors, were numbered in the order of tickets."""
    firsts: Ints = np.concatenate([np.full(len(x), first) for first, x in _parties(roster)])
    return ticket_places(roster, seed) + firsts


def ticket_places(roster: Roster, seed: int) -> Ints:
    """Per holder: how many of its side, or of the supervisors, have a lower ticket."""
    places = np.empty(len(roster.holders), dtype=np.int64)
    for party, (first, names) in zip(_PARTIES, _parties(roster), strict=True):
        places[first + np.array(draw(roster, seed, party), dtype=np.int64)] = np.arange(len(names))
    return places


def ticket_seed(rule: str | None) -> int | None:
    """None unless ties are broken by tickets."""
    kind, seed = draw_of(rule) or ("", None)
    return seed if kind == "tickets" else None
