"""Find a stable matching."""

from __future__ import annotations

import argparse

from matchsway.cli import inputs
from matchsway.cli.terminal import YES, columns, section, show_json, verdict
from matchsway.formats.writers import write_matching
from matchsway.names import SIDES
from matchsway.result import FORMAT
from matchsway.stability.queries import stable_matching


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.add_argument("--optimal", choices=SIDES, default="left", help="the side that gets its best")
    parser.add_argument("--write-matching", "--output", "-o", metavar="FILE", help="save it (.csv or .json)")
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    inputs.check_outputs(args, [args.write_matching])
    given = inputs.Inputs(args)
    given.tell_notices()
    market = given.market
    matching = stable_matching(market, args.optimal)
    if args.write_matching:
        write_matching(args.write_matching, matching, market)
    unmatched = [name for name in market.left if name not in matching]
    if args.json:
        show_json(
            {"format": FORMAT, "optimal": args.optimal, "matching": dict(matching), "unmatched": unmatched}
        )
        return YES
    verdict(f"The {args.optimal}-optimal stable matching places {len(matching):,} of {len(market.left):,}.")
    section("Matched:", columns(list(matching.items())), len(matching), most=50)
    section("Unmatched:", unmatched, len(unmatched))
    return YES
