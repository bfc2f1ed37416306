"""Bring a published allocation up to date with today's files, moving as few people as possible."""

from __future__ import annotations

import argparse

from matchsway.analysis.revision.comparing import compared
from matchsway.analysis.revision.revision import Revision, revise_holding
from matchsway.analysis.timetables.holds import TimetableHolds
from matchsway.analysis.timetables.revision import published_for, revision_for
from matchsway.cli import inputs, outputs, timetables
from matchsway.cli.answer import exit_code, show_held_off
from matchsway.cli.progress import watching
from matchsway.cli.terminal import say, section, show_json, tell, verdict
from matchsway.formats.companions.assignments import written_in
from matchsway.formats.companions.published import published_in
from matchsway.formats.containers.sources import open_source
from matchsway.market.matching import Assignment


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    add = parser.add_argument
    add("--published", required=True, metavar="FILE", help="the results file, or two columns of names")
    add("--no-promises", action="store_true", help="a published place may be taken by someone ranked higher")
    inputs.add_renaming(parser)
    add("--keep", metavar="FILE", help="hold these pairs, besides those that the results file marks as held")
    inputs.add_allowance(parser)
    outputs.configure_results(parser)
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    outputs.check_results(args, [args.published, args.keep])
    given = inputs.Inputs(args)
    market, reading = given.market, given.reading
    outputs.check_for(args, market)
    document = open_source(args.published, "the published allocation", reading)
    if market.has_timetables:
        return _timetables(args, given, written_in(document, market, reading))
    published = published_in(document, market, reading)
    differences = compared(market, published, inputs.renamed(args), args.gone)
    held = given.kept(args.keep)
    given.tell_notices()
    for notice in differences.notices:
        tell(f"notice: {notice}")
    with watching() as watch:
        allowance = given.allowance(args.time_limit, args.effort, outputs.seconds_to_save(args, market))
        found = revise_holding(market, differences, not args.no_promises, allowance, args.seed, watch, held)
    outputs.save_results(args, market, found.matching, found.results)
    if args.json:
        show_json(found.to_dict())
    else:
        _show(found)
    return exit_code(found.status)


def _timetables(args: argparse.Namespace, given: inputs.Inputs, written: Assignment) -> int:
    market, held = given.market, timetables.read(given, args.keep)
    published = published_for(market, written, inputs.renamed(args), args.gone)
    given.tell_notices()
    for notice in published.notices:
        tell(f"notice: {notice}")
    with watching() as watch:
        allowance = given.allowance(args.time_limit, args.effort, outputs.seconds_to_save(args, market))
        found = revision_for(
            market, published, not args.no_promises, TimetableHolds(held), allowance, args.seed, watch
        )
    return timetables.hand_out(args, found, {"Changes:": found.changes})


def _show(found: Revision) -> None:
    for sentence in found.differences.sentences:
        say(sentence)
    say()
    opening, *rest = found.outcome
    verdict(opening)
    for line in (*rest, *(f"Note: {note}." for note in found.notes)):
        say(line)
    if found.matching is not None:
        section("Changes:", found.changes, len(found.changes), most=len(found.changes))
        show_held_off(found.overview)
