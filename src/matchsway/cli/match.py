"""Find a stable matching, or list or count them all."""

from __future__ import annotations

import argparse
import json
from collections.abc import Mapping
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, get_args

from matchsway.analysis.allocation import Allocation, allocate_watched
from matchsway.analysis.overview import Overview
from matchsway.analysis.results_file import Results
from matchsway.analysis.tie_hints import about_ties
from matchsway.cli import inputs, outputs
from matchsway.cli.answer import show_blocking, show_matching, show_rules
from matchsway.cli.progress import watching
from matchsway.cli.terminal import NO, SHOWN, YES, columns, say, section, show_json, tell, verdict
from matchsway.formats.writing.writers import write_tickets
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import Matching, places_as_dict
from matchsway.market.names import Name
from matchsway.solving.engine.result import FORMAT
from matchsway.stability.keeping import Kept
from matchsway.stability.queries import (
    Optimal,
    Stability,
    count_stable_matchings,
    stable_matching,
    stable_matchings,
)
from matchsway.stability.supervised import has_left_optimal
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, listing, proviso


class MatchOutput(NamedTuple):
    matching: dict[Name, Name] | None
    lines: list[str]  # what to say of it
    facts: dict[str, Any]  # the same for JSON


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.add_argument("--optimal", choices=get_args(Optimal), help="who gets their best (default: left)")
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--all", action="store_true", help="list the stable matchings")
    what.add_argument("--count", action="store_true", help="count them")
    what.add_argument(
        "--stability", choices=get_args(Stability), help="strong and super do not depend on the tie-break"
    )
    what.add_argument("--free-ties", action="store_true", help="place the most, as allocate does by ranks")
    parser.add_argument("--keep", metavar="FILE", help="hold these pairs, and match the rest around them")
    parser.add_argument("--limit", type=int, metavar="N", help="stop listing or counting after N")
    parser.add_argument(
        "--time-limit", type=float, metavar="S", help="for counting (default 10), or --free-ties (30)"
    )
    outputs.configure_results(parser, timetables=False)
    parser.add_argument("--write-tickets", metavar="FILE", help="with --ties tickets: save everyone's (.csv)")
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    _check_options(args)
    given = inputs.Inputs(args)
    arrays_of(given.market).refuse_timetables("match")
    market, held = given.market, given.kept(args.keep)
    if args.all or args.count:
        arrays_of(market).refuse_rules("--all" if args.all else "--count")
    given.tell_notices()
    if args.ties != "order" and not args.free_ties and not has_left_optimal(arrays_of(market)):
        tell("notice: matchsway lottery can draw a lottery under these rules")
    if args.write_tickets:
        write_tickets(args.write_tickets, market)
    time_limit = (30 if args.free_ties else 10) if args.time_limit is None else args.time_limit
    if args.free_ties:
        with watching() as watch:
            allowance = given.allowance(time_limit, None, outputs.seconds_to_save(args, market))
            best = allocate_watched(market, "ranks", held, allowance, args.seed, watch)
        found, results = _placing_most(best, held), best.results
    else:
        found = _plain(args, market, held)
        results = partial(Results.of, market, found.matching or {}, found.lines, held=held or {})
    if held is not None:
        found = _with_held(market, held, found)
    outputs.save_results(args, market, found.matching, results)
    if args.all and args.json:
        _stream_all(market, _report(market, found), args.limit)
    elif args.all or args.count:
        _show_count(args, market, found, given.time_left(time_limit))
    elif args.json:
        show_json(_report(market, found))
    else:
        _show(market, found)
    return NO if found.matching is None else YES


def _check_options(args: argparse.Namespace) -> None:
    if args.limit is not None:
        whole_number(args.limit, "--limit", 1)
        if not (args.all or args.count):
            raise InputError("--limit goes with --all or --count")
    if args.free_ties and args.optimal:
        raise InputError("--free-ties chooses the matching itself, so it does not go with --optimal")
    if args.keep and (args.all or args.count):
        raise InputError("--keep gives one matching, so it does not go with --all or --count")
    if args.write_tickets and (args.ties != "tickets" or args.free_ties):
        raise InputError("--write-tickets goes with --ties tickets, and not with --free-ties")
    outputs.check_results(args, [args.keep], [args.write_tickets])


def _report(market: Market, found: MatchOutput) -> dict[str, Any]:
    matching = found.matching
    unmatched = None if matching is None else [name for name in market.left if name not in matching]
    report = {"format": FORMAT, **found.facts, **places_as_dict(matching), "unmatched": unmatched}
    if market.has_rules and matching is not None:
        report |= Overview(market, matching).rules_as_dict()
    return report


def _show(market: Market, found: MatchOutput) -> None:
    matching, (opening, *lines), facts = found
    verdict(opening)
    for line in lines:
        say(line)
    if "kept" in facts:
        show_blocking(market, matching or {}, facts.get("objections", ()), ())
        moved = facts.get("changes", ())
        section("Against the left-optimal matching with nothing held:", moved, len(moved))
    if matching is not None:
        if market.has_rules:
            show_rules(Overview(market, matching))
        show_matching(market, matching)


def _show_count(args: argparse.Namespace, market: Market, found: MatchOutput, seconds: float) -> None:
    count = count_stable_matchings(market, args.limit, seconds)
    if args.json:
        show_json({**_report(market, found), "count": int(count), "exact": count.exact})
        return
    verdict(f"The market has {count.in_words()}{proviso(market.tie_break)}.")
    if args.all:
        _show_all(market, count, args.limit or SHOWN)


def _plain(args: argparse.Namespace, market: Market, held: Matching | None) -> MatchOutput:
    optimal: Optimal = args.optimal or "left"
    total, scope = len(market.left), "" if held is None else " of the rest"
    facts = {"optimal": optimal} | ({"stability": args.stability} if args.stability else {})
    matching: Matching | None = stable_matching(market, optimal, stability=args.stability, keep=held)
    kind = {"strong": "strongly stable", "super": "super-stable"}.get(args.stability, "stable")
    if matching is None:
        return MatchOutput(None, [f"The market has no {kind} matching{scope}."], facts)
    which = {"egalitarian": "An egalitarian", "regret": "A least-regret"}.get(
        optimal, f"The {optimal}-optimal"
    )
    lines = [f"{which} {kind} matching places {len(matching):,} of {total:,}."]
    if market.tie_break and kind == "stable":
        lines.append(f"Ties are broken by {market.tie_break}.")
        rest = arrays_of(market if held is None else Kept(market, held).rest)
        for hint in about_ties(rest, args.seed, len(held or ())) if optimal == "left" else ():
            tell(f"notice: {hint}")
    return MatchOutput(dict(matching), lines, facts)


def _placing_most(found: Allocation, held: Matching | None) -> MatchOutput:
    market = found.market
    if found.matching is None:
        return MatchOutput(None, found.sentences, {"optimal": None, "status": found.status})
    matching, bound = dict(found.matching), found.bound
    status = "optimal" if len(matching) == bound else "feasible"
    if market.has_rules:  # there need be no plain matching to compare it with
        facts = {"optimal": None, "status": status, "placed": len(matching), "bound": bound}
        facts["repeatable"] = found.repeatable
        return MatchOutput(matching, [*found.sentences, *filter(None, [found.warning])], facts)
    placed, plain = len(matching), len(stable_matching(market, keep=held))
    gain = f"{placed - plain:,} more than" if placed > plain else "as many as"
    lines = [
        f"This matching has no objections and places {placed:,} of {len(market.left):,}.",
        f"That is {gain} with ties broken by {market.tie_break}."
        if market.tie_break
        else "No list has a tie.",
        *found.proofs,
        *found.chance,
        *found.run.caveat,
        *(f"Note: {note}." for note in found.notes),
        *filter(None, [found.warning]),
    ]
    facts = {"optimal": None, "status": status, "placed": placed, "plain": plain, "bound": bound}
    facts["repeatable"] = found.repeatable
    return MatchOutput(matching, lines, facts)


def _with_held(market: Market, held: Matching, found: MatchOutput) -> MatchOutput:
    """Only the rest is stable, so the opening sentence is another."""
    matching, lines, facts = found
    if matching is None:
        return MatchOutput(None, lines, {**facts, "kept": dict(held)})
    whole = Overview(market, matching)
    objections = counted(len(whole.objections), "objection") if whole.objections else "no objections"
    opening = (
        f"With {counted(len(held), 'pair')} held, the matching places {len(matching):,} of "
        f"{len(market.left):,} and has {objections}."
    )
    changes = whole.changes_from(stable_matching(market)) if has_left_optimal(arrays_of(market)) else []
    facts = {**facts, "kept": dict(held), "objections": whole.objections, "changes": changes}
    return MatchOutput(matching, [opening, *lines[1:]], facts)


def _stream_all(market: Market, report: dict[str, object], limit: int | None) -> None:
    """One JSON object, written as it is found: there may be more matchings than fit in memory."""
    matchings, count = stable_matchings(market), 0
    print(json.dumps(report)[:-1], '"matchings": [', sep=", ")
    for count, matching in enumerate(islice(matchings, limit), 1):
        print("," if count > 1 else " ", json.dumps(dict(matching.items())))
    print("],", json.dumps({"count": count, "exact": next(matchings, None) is None})[1:])


def _show_all(market: Market, count: int, most: int) -> None:
    matchings = stable_matchings(market)
    first = next(matchings)
    section("1. The left-optimal one:", columns(list(first.items())), len(first), most=50)
    called = arrays_of(market).roster.called

    def differences(matching: Mapping[Name, Name]) -> str:
        pairs = [(a, b) for a, b in matching.items() if b != first[a]]
        return listing([f"{called('left', a)} with {called('right', b)}" for a, b in pairs], 8)

    others = (f"{number}. {differences(matching)}" for number, matching in enumerate(matchings, 2))
    section("Where the others differ from it:", others, count - 1, most - 1)
