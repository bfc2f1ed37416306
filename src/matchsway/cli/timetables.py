"""What the commands read, save and print where people take several places, or places have periods."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import Any

from matchsway.analysis.results_file import write_results
from matchsway.analysis.timetables.changes import by_person, in_words
from matchsway.analysis.timetables.outcome import Timetabled
from matchsway.analysis.timetables.overview import TimetableOverview
from matchsway.cli.answer import exit_code
from matchsway.cli.inputs import Inputs
from matchsway.cli.terminal import NO, SHOWN, YES, columns, say, section, show_json, tell, verdict
from matchsway.formats.companions.assignments import assignment_in
from matchsway.formats.containers.sources import open_source
from matchsway.formats.writing.writers import write_matching
from matchsway.market.matching import Assignment
from matchsway.pages.timetables import write_timetables
from matchsway.solving.engine.result import FORMAT
from matchsway.support.wording import counted, listing, nth


def read(given: Inputs, path: str | None) -> Assignment | None:
    if path is None:
        return None
    return assignment_in(open_source(path, "the assignment", given.reading), given.market, given.reading)


def hand_out(
    args: argparse.Namespace,
    found: Timetabled,
    sections: dict[str, Sequence[object]] | None = None,
    more: dict[str, Any] | None = None,
) -> int:
    """Files come before printing, which a closed pipe can cut short. Returns the exit code."""
    _save(args, found)
    if args.json:
        show_json(found.to_dict() | (more or {}))
        return exit_code(found.status)
    opening, *rest = found.sentences
    verdict(opening)
    for line in rest:
        say(line)
    if found.assignment is not None:
        for title, lines in (sections or {}).items():
            section(title, lines, len(lines), len(lines))
        _show(found.overview)
        if warning := getattr(found, "warning", None):
            say()
            say(warning)
    return exit_code(found.status)


def _save(args: argparse.Namespace, found: Timetabled) -> None:
    if found.assignment is None:
        if args.write_matching or args.write_results or args.write_timetables:
            tell("notice: there is no allocation, so no file was written")
        return
    _tell_unapplied(found.overview)
    if args.write_matching:
        write_matching(args.write_matching, found.assignment, found.market)
    if args.write_results:
        for notice in write_results(args.write_results, found):
            tell(f"notice: {notice}")
    if args.write_timetables:
        write_timetables(args.write_timetables, found)


def _tell_unapplied(overview: TimetableOverview) -> None:
    for sentence in overview.about_unapplied:
        tell(f"notice: {sentence}; pass --rules to apply them")


def _show(overview: TimetableOverview) -> None:
    ranks = [[nth(n), f"{count:,}"] for n, count in overview.ranks.items()]
    section("Which choice each place is:", columns(ranks), len(ranks))
    grid = columns(overview.grid[not overview.groups.has_periods :])
    section("How full each group is:", grid, len(grid), 2 * SHOWN)
    show_faults(overview)
    own, roster = by_person(overview.assignment), overview.roster
    lines = (
        f"{roster.called('left', a)}: {in_words(own.get(a, ()), roster) or 'no place'}" for a in roster.left
    )
    section("Who gets what:", lines, roster.n_left)


def show_faults(overview: TimetableOverview) -> None:
    called = overview.roster.called
    section("Rules that it breaks:", (f"{x.sentence}." for x in overview.breaches), len(overview.breaches))
    for title, pairs in (("Objections:", overview.objections), ("Held off by a promise:", overview.held_off)):
        section(title, (f"{called('left', a)} could have {called('right', b)}" for a, b in pairs), len(pairs))


def check(args: argparse.Namespace, given: Inputs) -> int:
    overview = TimetableOverview(given.market, read(given, args.matching))
    given.tell_notices()
    _tell_unapplied(overview)
    objections, breaches = overview.objections, overview.breaches
    faults = [f"breaks {counted(len(breaches), 'rule')}"] * bool(breaches)
    faults += [f"has {counted(len(objections), 'objection')}"] * bool(objections)
    if args.json:
        verdicts = {
            "stable": not faults,
            "unique": None,
            "blocking_pairs": objections,
            "objections": objections,
        }
        show_json({"format": FORMAT, **verdicts, "breaches": [each._asdict() for each in breaches]})
    else:
        stable = "Stable: it keeps every rule and has no objections."
        verdict(f"The assignment is not stable: it {listing(faults)}." if faults else stable)
        show_faults(overview)
    return NO if faults else YES
