"""Show how the files were understood."""

from __future__ import annotations

import argparse
from itertools import groupby, islice
from operator import itemgetter
from typing import Any

from matchsway.cli import inputs
from matchsway.cli.terminal import YES, say, show_json, verdict
from matchsway.formats.assembling.summary import places_in_all, rules_in_words
from matchsway.formats.schema.stored import to_text
from matchsway.formats.writing.saving import save
from matchsway.market.market import arrays_of
from matchsway.market.names import SIDES
from matchsway.market.nouns import Nouns
from matchsway.market.rules.rule_set import RULES
from matchsway.solving.engine.result import FORMAT
from matchsway.support.wording import counted, listing

_LISTS, _ENTRIES, _PLACES = 5, 8, 40


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.add_argument("--write-schema", metavar="FILE", help="save how they were read, for --schema")
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    inputs.check_outputs(args, [args.write_schema])
    given = inputs.Inputs(args)
    market, (_, schema, sources, layouts, _), log = given.market, given.understood, given.reading.log
    if args.write_schema:
        save(args.write_schema, to_text(schema))
    report: dict[str, Any] = {
        "format": FORMAT,
        "acceptable_pairs": arrays_of(market).lists.n_pairs,
        "places": places_in_all(market),
        "tie_break": args.ties,
        "nouns": market.nouns,
        "summary": list(given.understood.summary),
        "repairs": [given.worded(repair.notice) for repair in log.repairs.values()],
        "notices": list(map(given.worded, log.notes)),
        "roles": [
            {"source": source, "item": item, "role": role}
            for source, item, role in dict.fromkeys((x.source, x.item, x.said) for x in log.roles)
        ],
        "schema": market.schema,
    }
    for side, source, layout in zip(SIDES, sources, layouts, strict=True):
        rankings = {name: market.ranking((side, name)) for name in arrays_of(market).roster.names[side]}
        lengths = [sum(map(len, groups)) for groups in rankings.values()]
        report[side] = {
            "source": source,
            "layout": layout,
            "agents": len(rankings),
            "shortest_list": min(lengths, default=0),
            "longest_list": max(lengths, default=0),
            "lists_with_ties": sum(
                len(groups) < n for groups, n in zip(rankings.values(), lengths, strict=True)
            ),
            "first_lists": dict(islice(rankings.items(), _LISTS)),
        }
    if market.has_rules:
        rules = {key: value for key, value in market.to_dict().items() if key in RULES}
        report["rules"] = {"in_words": rules_in_words(market), **rules}
    if args.json:
        show_json(report)
    else:
        _show(report, arrays_of(market).roster.nouns)
        if args.write_schema:
            say(f"Saved {args.write_schema}.")
    return YES


def _show_timetables(rules: dict[str, Any]) -> None:
    """What the summary only counts."""
    takes, runs = rules.get("takes"), rules.get("runs", {})
    if isinstance(takes, dict):
        say()
        say("Takes:")
        for number in sorted(set(takes.values())):
            say(f"  {number}: {listing([name for name, n in takes.items() if n == number], _LISTS)}")
    if periods := rules.get("periods"):
        say()
        say("Periods:")
        for name, offer in islice(periods.items(), _PLACES):
            own = offer if isinstance(offer, dict) else dict.fromkeys(offer)
            words = [f"{x}" if n is None else f"{x} ({counted(n, 'place')})" for x, n in own.items()]
            limit = f"; runs in at most {runs[name]}" if name in runs else ""
            say(f"  {name}: {', '.join(words) or 'none'}{limit}")
        if len(periods) > _PLACES:
            say(f"  ... ({len(periods) - _PLACES:,} more)")
    if wishes := rules.get("wishes"):
        say()
        say("Choices for each period:")
        for name, lists in islice(wishes.items(), _LISTS):
            for period, ranking in lists.items():
                ties = (
                    " = ".join(map(str, x)) if isinstance(x, list) else str(x) for x in ranking[:_ENTRIES]
                )
                say(f"  {name}, {period}: {' > '.join(ties)}{' ...' * (len(ranking) > _ENTRIES)}")


def _show(report: dict[str, Any], nouns: Nouns) -> None:
    sizes = (
        f"{nouns.left.counted(report['left']['agents'])}, {nouns.right.counted(report['right']['agents'])}"
    )
    verdict(
        f"{sizes} with {counted(report['places'], 'place')}, "
        f"{counted(report['acceptable_pairs'], 'acceptable pair')}."
    )
    if "rules" in report:
        say(report["rules"]["in_words"])
    for side in SIDES:
        facts = report[side]
        tied = (
            f"{facts['lists_with_ties']:,} with ties, broken by {report['tie_break']}"
            if facts["lists_with_ties"]
            else "no ties"
        )
        say()
        say(f"{side.title()}: {facts['source']}, read as {facts['layout']}")
        lengths = " to ".join(f"{n:,}" for n in sorted({facts["shortest_list"], facts["longest_list"]}))
        say(f"  lists of {lengths}; {tied}")
        for name, groups in facts["first_lists"].items():
            entries = [f"{' = ' if i else ' > '}{other}" for group in groups for i, other in enumerate(group)]
            more = f" ... ({len(entries) - _ENTRIES:,} more)" if len(entries) > _ENTRIES else ""
            say(f"  {name}: {''.join(entries[:_ENTRIES])[3:]}{more}".rstrip())
    _show_timetables(report.get("rules", {}))
    for source in dict.fromkeys(role["source"] for role in report["roles"]):
        say()
        say(f"In {source}:")
        mine = (role for role in report["roles"] if role["source"] == source)
        for role, items in groupby(mine, itemgetter("role")):
            say(f"  {listing([item['item'] for item in items], _ENTRIES)}: {role}")
    say()
    say("Repairs:" if report["repairs"] else "No repairs.")
    for notice in report["repairs"]:
        say(f"  {notice}")
    for notice in report["notices"]:
        say(f"Notice: {notice}")
