"""The options that name a market, and agents named on the command line."""

from __future__ import annotations

import argparse
from collections.abc import Iterable

from matchsway.cli.terminal import tell
from matchsway.errors import InputError
from matchsway.formats import read_market
from matchsway.formats.saving import check_destination
from matchsway.market import Market
from matchsway.names import SIDES, Name, Side
from matchsway.wording import quoted


def add_market(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("market", metavar="MARKET", help="one file with both sides, or the left side's file")
    parser.add_argument("right_file", metavar="RIGHT_FILE", nargs="?", help="the right side's file")
    group = parser.add_argument_group("reading the market")
    group.add_argument("--capacities", metavar="FILE", help="places of each right agent (default 1)")
    group.add_argument("--ties", choices=["order", "lottery"], default="order", help="how ties are broken")
    group.add_argument("--seed", type=int, default=0, metavar="N", help="for the lottery and the search")
    group.add_argument("--accept-zero", action="store_true", help="a score of 0 is acceptable")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the complete answer as JSON")


def load_market(args: argparse.Namespace) -> Market:
    market = read_market(
        args.market,
        args.right_file,
        args.capacities,
        ties=args.ties,
        seed=args.seed,
        accept_zero=args.accept_zero,
    )
    for notice in market.notices:
        tell(f"notice: {notice}")
    return market


def check_outputs(
    args: argparse.Namespace, outputs: Iterable[str | None], read: Iterable[str | None] = ()
) -> None:
    """Refuse before the work starts, not after it."""
    taken = [path for path in (args.market, args.right_file, args.capacities, *read) if path]
    for path in filter(None, outputs):
        check_destination(path, taken)
        taken.append(path)


def agent(market: Market, word: str, where: str, side: Side | None = None) -> tuple[Side, Name]:
    """The agent meant by NAME, left:NAME or right:NAME."""
    roster = market._roster
    prefix, _, rest = word.partition(":")
    for marked in SIDES:
        if prefix == marked and side in (None, marked) and word not in roster.everyone:
            side, word = marked, rest
    if side is None and word in market.left and word in market.right:
        raise InputError(
            f"{where}: both sides have an agent {quoted(word)}; write left:{word} or right:{word}"
        )
    number = roster.find(word, where) if side is None else roster.number(side, word, where)
    return roster.side(number), roster.everyone[number]


def agents(market: Market, words: Iterable[str], where: str) -> list[tuple[Side, Name]]:
    """Each word is an agent, or several with commas between them."""
    found = []
    for word in words:
        try:
            found.append(agent(market, word, where))
        except InputError:
            if "," not in word:
                raise
            found += [agent(market, part.strip(), where) for part in word.split(",") if part.strip()]
    return found
