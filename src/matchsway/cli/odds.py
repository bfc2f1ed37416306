"""Show what the lottery decides: each left agent's chances, and the spread of the number placed."""

from __future__ import annotations

import argparse

from matchsway.analysis.odds import odds
from matchsway.cli import inputs
from matchsway.cli.terminal import YES, say, section, show_json, tell, verdict
from matchsway.market.market import arrays_of
from matchsway.market.names import Name
from matchsway.market.ties import LOTTERIES
from matchsway.support.wording import counted, listing

_ENOUGH_FOR_AN_ERROR = 100  # draws; that of the mean rests on the normal approximation


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.add_argument("--draws", type=int, default=1000, metavar="N", help="default 1,000")
    parser.add_argument("--time-limit", type=float, metavar="S", help="stop with the draws made by then")
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    given = inputs.Inputs(args)
    given.tell_notices()
    market, ties = given.market, args.ties if args.ties in LOTTERIES else "lottery"
    found, roster = odds(market, args.draws, args.seed, ties, args.time_limit), arrays_of(market).roster
    if found.draws < args.draws:
        tell(f"notice: time ran out after {counted(found.draws, 'draw')}, so another run may differ")
    if args.json:
        show_json(found.to_dict())
        return YES
    low, high, total = min(found.placed), max(found.placed), len(market.left)
    if market.tie_break is None:
        verdict(f"No list has a tie, so a lottery decides nothing: {low:,} of {total:,} are placed.")
        return YES
    kind = "one lottery a side" if ties == "lottery" else "a lottery for each list"
    number = f"{low:,}" if low == high else f"{low:,} to {high:,}"
    verdict(f"In {counted(found.draws, 'draw')} of {kind}, {number} of {total:,} are placed.")
    error = f" ± {found.mean_error:.1f}" if found.draws >= _ENOUGH_FOR_AN_ERROR else ""
    say(f"Mean {found.mean:,.1f}{error}; standard deviation {found.deviation:.1f}.")
    say(f"With 95% confidence, each chance below is within {found.points} points.")

    def line(name: Name) -> str:
        chances = [f"{roster.called('right', b)} {chance:.1%}" for b, chance in found.chances[name].items()]
        missed = [f"no place {found.unplaced[name]:.1%}"] if found.unplaced[name] else []
        return f"{roster.called('left', name)}: {listing([*missed, *chances], 6)}"

    varying = [name for name, mine in found.chances.items() if len(mine) + bool(found.unplaced[name]) > 1]
    varying.sort(key=lambda name: -found.unplaced[name])
    say(f"{roster.nouns.left.counted(total - len(varying))} had the same outcome in every draw.")
    section("The others, those most at risk of no place first:", map(line, varying), len(varying))
    return YES
