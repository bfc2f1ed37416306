"""Audit an allocation: how stable, how forced and how exposed to tampering it is."""

from __future__ import annotations

import argparse
from functools import partial

from matchsway.analysis.auditing.exposure import Wish
from matchsway.analysis.overview import Overview
from matchsway.analysis.placing_more import prospects
from matchsway.analysis.shared_clock import Enquiry
from matchsway.cli import inputs
from matchsway.cli.answer import show_blocking, show_prices, show_rules, tell_unapplied
from matchsway.cli.progress import stages
from matchsway.cli.terminal import NO, YES, columns, say, section, show_json, verdict
from matchsway.formats.writing.saving import save
from matchsway.market.market import arrays_of
from matchsway.market.names import SIDES
from matchsway.pages.audit import REPORT_SECONDS, Audit, audit
from matchsway.pages.charts import cost_text
from matchsway.questions.actions import ACTIONS
from matchsway.support.wording import counted, listing, nth

_SHOWN = 10


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.add_argument("--matching", metavar="FILE", help="default: the left-optimal stable matching")
    parser.add_argument("--by", choices=ACTIONS, default="delete", help="the edit that exposure is priced in")
    parser.add_argument("--html", metavar="FILE", help="also write the report as a web page")
    inputs.add_workers(parser)
    inputs.add_enquiry(parser)


def run(args: argparse.Namespace) -> int:
    inputs.check_outputs(args, [args.html], [args.matching])
    given = inputs.Inputs(args)
    matching = None if args.matching is None else given.matching(args.matching)
    options = given.enquiry(args)
    given.tell_notices()
    with stages() as progress:
        if args.html:
            from matchsway.pages.report import report, seconds_to_write

            allowed = min(options["time_limit"] / 3, REPORT_SECONDS)
            writing = seconds_to_write(
                Overview(given.market, matching or ({} if given.market.has_rules else None))
            )
            options["time_limit"] = max(given.time_left(args.time_limit) - allowed - writing, 0)
        found = audit(
            given.market,
            matching,
            by=args.by,
            jobs=args.jobs,
            cluster=args.cluster,
            progress=progress,
            **options,
        )
        if args.html:  # last, since it starts from the matching, which the audit may have had to find
            allowed = min(max(given.time_left(args.time_limit) - writing, 0), REPORT_SECONDS)
            ahead = prospects(Enquiry(found.market, (), allowed, args.seed, progress), found.matching)
    if args.html:  # before printing, which a closed pipe can cut short
        source = [f"{args.matching}: the allocation"] if args.matching else []
        save(args.html, report(found.overview, ahead, found.seed, source, found))
    tell_unapplied(given.market, found.matching)
    if args.json:
        show_json(found.to_dict())
    else:
        _show(found)
    faults = found.objections if args.free_ties else found.blocking_pairs
    return NO if faults or found.overview.breaches else YES


def _show(found: Audit) -> None:
    called, given = arrays_of(found.market).roster.called, found.proviso
    left, right = (partial(called, side) for side in SIDES)
    verdict(found.findings[0])
    for sentence in found.findings[1:]:
        say(sentence)
    show_blocking(found.market, found.matching, found.objections, found.blocking_pairs, _SHOWN)
    if not found.stable:
        show_prices("make it stable", given, found.to_stable)
    if found.to_unstable is None:
        show_rules(found.overview)
        return
    blocks = (f"then {left(a)} and {right(b)} block" for a, b in found.tipping_pairs)
    tipping = [*(edit for edit in found.to_unstable.edits if edit.cost), *blocks]
    section(f"To make it unstable{given}:", tipping, len(tipping))
    varying = (f"{left(name)}: {listing([*map(right, mine)])}" for name, mine in found.varying.items())
    section("Partners that depend on the stable matching, best first:", varying, len(found.varying), _SHOWN)
    if found.varying or not found.stable:
        show_prices("make it the only stable matching", given, found.to_unique)
    wishes = [
        (cost_text(wish), f"{left(wish.left)} gets {right(wish.right)} ({_choice(found, wish)} choice)")
        for wish in found.exposure[:_SHOWN]
    ]
    title = f"Exposure by {found.by}{found.exposure_proviso}, cheapest first:"
    section(title, columns(wishes), len(found.exposure), _SHOWN)
    touched = found.most_touched
    lines = (f"{called(side, name)}: {counted(number, 'change')}" for side, name, number in touched)
    section("Others whom those changes most often edit or leave worse off:", lines, len(touched), 5)


def _choice(found: Audit, wish: Wish) -> str:
    tie = next(tie for tie in found.market.ranking(("left", wish.left)) if wish.right in tie)
    return nth(wish.choice, joint=len(tie) > 1)
