"""List the objections to a matching, and say whether it is stable and the only stable one."""

from __future__ import annotations

import argparse

from matchsway.analysis.overview import Overview
from matchsway.analysis.stability_in_words import stability_in_words
from matchsway.cli import inputs, timetables
from matchsway.cli.answer import show_blocking, show_held_off, show_rules, tell_unapplied
from matchsway.cli.terminal import NO, YES, say, show_json, verdict
from matchsway.market.names import SIDES
from matchsway.solving.engine.result import FORMAT
from matchsway.stability.queries import blocking_pairs, stable_matching
from matchsway.support.wording import counted, listing, proviso


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.add_argument("--matching", metavar="FILE", required=True, help="two columns, or a JSON object")
    inputs.add_free_ties(parser)
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    given = inputs.Inputs(args)
    if (market := given.market).has_timetables:
        return timetables.check(args, given)
    matching, _, promises = given.written(args.matching, overfill=market.has_rules)
    given.tell_notices()
    tell_unapplied(market, matching)
    overview = Overview(market, matching, promises) if market.has_rules or promises else None
    if overview and (market.has_rules or overview.held_off):
        return _under_rules(overview, args.json)
    pairs = blocking_pairs(market, matching)
    unique = not pairs and all(matching == stable_matching(market, side) for side in SIDES)
    objections = blocking_pairs(market, matching, "weak")
    if args.free_ties:
        pairs = objections
    if args.json:
        verdicts = {"stable": not pairs, "unique": unique, "blocking_pairs": pairs, "objections": objections}
        show_json({"format": FORMAT, **verdicts, "tie_break": market.tie_break})
        return NO if pairs else YES
    opening, *about_ties = stability_in_words(market.tie_break, len(objections), len(pairs))
    only = f"{'and the' if unique else 'but not the'} only stable matching{proviso(market.tie_break)}"
    if args.free_ties and market.tie_break:
        verdict(opening if pairs else "The matching has no objections, so some tie-break makes it stable.")
        about_ties = []
    else:
        verdict(opening if pairs else f"Stable, {only}.")
    for sentence in about_ties:
        say(sentence)
    show_blocking(market, matching, objections, pairs)
    return NO if pairs else YES


def _under_rules(overview: Overview, as_json: bool) -> int:
    """Stable then means keeping them with no objection. A revision's promises are one more rule."""
    market, objections = overview.market, overview.objections
    stable = not objections and not overview.breaches
    if as_json:
        verdicts = {"stable": stable, "unique": None, "blocking_pairs": objections, "objections": objections}
        verdicts |= {"held_off": overview.held_off} if overview.held_off else {}
        show_json({"format": FORMAT, **verdicts, "tie_break": market.tie_break, **overview.rules_as_dict()})
    else:
        faults = []
        if overview.breaches:
            faults.append(f"breaks {counted(len(overview.breaches), 'rule')}")
        if objections:
            faults.append(f"has {counted(len(objections), 'objection')}")
        given = ", given the promises of this revision" if overview.held_off else ""
        merits = "keeps every rule and has no objections" if market.has_rules else "has no objections"
        verdict(
            f"The matching is not stable: it {listing(faults)}." if faults else f"Stable{given}: it {merits}."
        )
        show_rules(overview)
        show_blocking(market, overview.matching, objections, ())
        show_held_off(overview)
    return YES if stable else NO
