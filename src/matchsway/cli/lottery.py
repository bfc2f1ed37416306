"""Draw a lottery by tickets that anyone can check. It keeps the rules."""

from __future__ import annotations

import argparse
from typing import cast

from matchsway.analysis.lottery import lottery
from matchsway.analysis.timetables.outcome import Timetabled
from matchsway.cli import inputs, outputs, timetables
from matchsway.cli.answer import exit_code, show_blocking, show_matching, show_rules
from matchsway.cli.terminal import say, show_json, verdict
from matchsway.formats.writing.writers import write_tickets
from matchsway.support.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.set_defaults(ties="tickets")
    parser.add_argument("--keep", metavar="FILE", help="hold these pairs, and draw the rest around them")
    outputs.configure_results(parser)
    parser.add_argument("--write-tickets", metavar="FILE", help="save everyone's ticket (.csv)")
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    if args.ties != "tickets":
        raise InputError(f"lottery goes by tickets; for --ties {args.ties}, use matchsway match")
    outputs.check_results(args, [args.keep], [args.write_tickets])
    given = inputs.Inputs(args)
    outputs.check_for(args, market := given.market)
    held = timetables.read(given, args.keep) if market.has_timetables else given.kept(args.keep)
    given.tell_notices()
    found = lottery(market, args.seed, held)
    if args.write_tickets:
        write_tickets(args.write_tickets, market)
    if market.has_timetables:
        return timetables.hand_out(args, cast(Timetabled, found))
    outputs.save_results(args, market, found.matching, found.results)
    if args.json:
        show_json(found.to_dict())
        return exit_code(found.status)
    verdict(found.sentences[0])
    for line in found.sentences[1:]:
        say(line)
    if found.matching is not None:
        if found.warning:
            say(found.warning)
        show_rules(found.overview)
        show_blocking(market, found.matching, found.overview.objections, ())
        show_matching(market, found.matching)
    return exit_code(found.status)
