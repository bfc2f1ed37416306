"""Say whether a matching is stable, and whether it is the only stable one."""

from __future__ import annotations

import argparse

from matchsway.cli import inputs
from matchsway.cli.terminal import NO, YES, section, show_json, verdict
from matchsway.names import SIDES
from matchsway.result import FORMAT
from matchsway.stability.queries import blocking_pairs, stable_matching
from matchsway.wording import counted


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.add_argument("--matching", metavar="FILE", required=True, help="two columns, or a JSON object")
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    given = inputs.Inputs(args)
    market, matching = given.market, given.matching(args.matching)
    given.tell_notices()
    pairs = blocking_pairs(market, matching)
    unique = not pairs and all(matching == stable_matching(market, side) for side in SIDES)
    if args.json:
        show_json({"format": FORMAT, "stable": not pairs, "unique": unique, "blocking_pairs": pairs})
    elif pairs:
        verdict(f"Not stable: {counted(len(pairs), 'blocking pair')}.")
        lines = (
            f"{a} ({f'now with {matching[a]}' if a in matching else 'unmatched'}) and {b}" for a, b in pairs
        )
        section("These would rather be together:", lines, len(pairs))
    else:
        verdict(f"Stable, {'and the' if unique else 'but not the'} only stable matching.")
    return NO if pairs else YES
