"""Audit an allocation: how stable, how forced and how exposed to tampering it is."""

from __future__ import annotations

import argparse
import time

from matchsway.actions import ACTIONS
from matchsway.analysis.audit import Audit, audit
from matchsway.analysis.charts import cost_text
from matchsway.cli import inputs
from matchsway.cli.answer import show_prices
from matchsway.cli.progress import stages
from matchsway.cli.terminal import NO, YES, columns, say, section, show_json, verdict
from matchsway.formats.saving import save
from matchsway.wording import counted, listing, nth

_SHOWN = 10


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.add_argument("--matching", metavar="FILE", help="default: the left-optimal stable matching")
    parser.add_argument("--by", choices=ACTIONS, default="delete", help="the edit that exposure is priced in")
    parser.add_argument("--html", metavar="FILE", help="also write the report as a web page")
    inputs.add_workers(parser)
    inputs.add_enquiry(parser)


def run(args: argparse.Namespace) -> int:
    started = time.monotonic()
    inputs.check_outputs(args, [args.html], [args.matching])
    given = inputs.Inputs(args)
    matching = None if args.matching is None else given.matching(args.matching)
    options = given.enquiry(args, started)
    given.tell_notices()
    with stages() as progress:
        found = audit(
            given.market,
            matching,
            by=args.by,
            jobs=args.jobs,
            cluster=args.cluster,
            progress=progress,
            **options,
        )
    if args.json:
        show_json(found.to_dict())
    else:
        _show(found)
    if args.html:
        save(args.html, found.to_html())
    return YES if found.stable else NO


def _show(found: Audit) -> None:
    verdict(found.findings[0])
    for sentence in found.findings[1:]:
        say(sentence)
    section("Blocking pairs:", map(listing, found.blocking_pairs), len(found.blocking_pairs), _SHOWN)
    if not found.stable:
        show_prices("To make it stable:", found.to_stable)
    tipping = [*found.to_unstable.edits, *(f"then {a} and {b} block" for a, b in found.tipping_pairs)]
    section("To make it unstable:", tipping, len(tipping))
    varying = (f"{name}: {listing(partners)}" for name, partners in found.varying.items())
    section("Partners that depend on the stable matching, best first:", varying, len(found.varying), _SHOWN)
    if found.varying or not found.stable:
        show_prices("To make it the only stable matching:", found.to_unique)
    wishes = [
        (cost_text(w), f"{w.left} gets {w.right} ({nth(w.choice)} choice)") for w in found.exposure[:_SHOWN]
    ]
    section(f"Exposure by {found.by}, cheapest first:", columns(wishes), len(found.exposure), _SHOWN)
    touched = found.most_touched
    lines = (f"{name} ({side}): {counted(number, 'change')}" for side, name, number in touched)
    section("Others whom those changes touch most:", lines, len(touched), 5)
