"""How the work stands and how it came about, in words; and its results file."""

from __future__ import annotations

from collections import Counter
from typing import cast

from matchsway.analysis.reasons.cost_to_others import AIMS, method_in_words
from matchsway.analysis.reasons.provenance import How
from matchsway.analysis.repeatability import holds_in_words
from matchsway.analysis.results_file import Results
from matchsway.analysis.results_workbook import Column
from matchsway.analysis.revision.causes import Change
from matchsway.analysis.revision.telling import telling_again
from matchsway.analysis.timetables.changes import changes_between
from matchsway.analysis.timetables.draft import about_the_draft
from matchsway.analysis.timetables.results import TimetableResults
from matchsway.market.groups import group_called
from matchsway.market.tickets import ticket_recipe
from matchsway.market.ties import BY_ORDER
from matchsway.season.amendments import rule_in_words
from matchsway.season.differing import all_holds
from matchsway.season.log import log_sheet
from matchsway.season.timetables import account as timetables
from matchsway.season.work import LOTTERY, Work
from matchsway.support.wording import listing

DRAFT = "DRAFT: these results have not been published."


def ways(work: Work) -> dict[How | None, str]:
    """Each completes "by ..."."""
    rule = work.market.tie_break
    draw = "the rankings" if rule is None else "the order of the rows" if rule == BY_ORDER else "the draw"
    return {
        "draw": draw,
        "objective": f"the method “{work.method_title}”" if work.method else "a first look",
        "promise": "a promise",
        "vacancy": "a later vacancy",
        "hand": "the organiser's hand",
        "room": "being put where there was room",
        None: "means that were not recorded",
    }


def about_the_method(work: Work) -> list[str]:
    rule, usual = work.market.tie_break, work.provenance.usual
    if work.method is None and usual == "promise":
        found = ["The places were taken from a results file."]
    elif work.method is None:
        found = ["No method has been chosen, so this began as a first look."]
    else:
        found = [f"The method is “{work.method_title}”."]
    if work.has_timetables and work.method:
        found += (
            about_the_draft(work.market, work.sources.seed)
            if work.method == LOTTERY
            else [_timetables_aim(work.method)]
        )
    elif work.method not in (None, LOTTERY):
        found.append(method_in_words(str(work.method)))
    elif rule and (usual == "draw" or work.method):
        found.append(f"Ties were broken by {rule}.")
    counts = Counter(map(work.provenance.how, work.allocation))
    parts = [f"{counts[how]:,} by {words}" for how, words in ways(work).items() if counts[how]]
    return found + [f"Places given: {listing(parts, len(parts))}."] * bool(parts)


def _timetables_aim(objective: str) -> str:
    order = "give everyone a first place before anyone a second"
    return f"It was computed to {order}, and then with the aim of {AIMS[objective]}."


def about_publishing(work: Work) -> str:
    if not work.published:
        return "The results have not been published."
    day = next((f" on {entry.when[:10]}" for entry in work.log if entry.publishes), "")
    if not work.to_tell:
        return f"The results were published{day}, and everyone has been told their present result."
    people = work.roster.nouns.left.counted(len(work.to_tell))
    return f"The results were published{day}. Still to be told of their present result: {people}."


def adjustments(work: Work) -> list[str]:
    """All that the organiser has set by hand. The market tells of its capacities itself."""
    called = work.roster.called
    return [
        *(f"{called('left', a)} is {words}" for a, words in all_holds(work)),
        *(f"{group_called(work.roster, *group)} was cancelled" for group in work.intake.closed),
        *(f"{called('left', a)} has withdrawn" for a in work.intake.withdrawn),
        *(f"{called('left', a)} was added by hand" for a in work.intake.late),
        *(f"the rule was added that {rule_in_words(rule, work.roster)}" for rule in work.intake.added),
        *(f"the minimum of {called(*x)} was set to {n:,}" for x, n in work.limits.minimums.items()),
    ]


def how_to_repeat(work: Work) -> list[str]:
    """The search by which its method was carried out. The log has what was done to the result."""
    if work.provenance.recipe is None:
        return []
    objective, run, held, fingerprint = work.provenance.recipe
    command = f"allocate with the objective {objective}, the tie rule {work.sources.ties}"
    return [
        *run.recipe(command, "The allocation that was chosen", work.roster.nouns),
        *holds_in_words(work.roster, held),
        f"The lists and places then had the fingerprint {fingerprint}.",
        "The log has every step after that.",
    ]


def untold(work: Work) -> list[Change]:
    """Against what people were last told, with their causes."""
    causes, words = work.untold, ways(work)
    anew = {
        a: f"the places were given out anew, by {words[how]}"
        for a in causes.changed
        if a in work.memory.adopted and (how := work.provenance.how(a)) in ("draw", "objective")
    }
    return causes.changes(work.provenance, anew)


def _results_of_timetables(work: Work) -> TimetableResults:
    words = ways(work) | {"vacancy": "a later change"}
    method = [*[DRAFT] * (not work.published), *about_the_method(work), "The sheet Log has every step since."]
    how = timetables.ways_by_person(work)
    columns: dict[str, Column] = {"Placed by": lambda a: words[how[a]]}
    return TimetableResults(
        work.timetables,
        timetables.reasons_of(work),
        [*method, *adjustments(work)],
        columns if work.published else columns | {"Draft": lambda _: DRAFT},
        [log_sheet(work.log)],
        how_to_repeat(work),
        work.sources.seed if work.method == LOTTERY else None,
        changes_between(work.state.told, work.timetables, work.state.held()) if work.to_tell else (),
        work.to_tell or None,
        is_draft=not work.published,
    )


def results_of(work: Work) -> Results:
    if work.has_timetables:
        return cast(Results, _results_of_timetables(work))
    method, words = [*[DRAFT] * (not work.published), *about_the_method(work)], ways(work)
    if work.sources.ties == "tickets":
        method.append(ticket_recipe(work.roster, work.sources.seed))
    method += ["The sheet Log has every step since.", *adjustments(work)]
    columns: dict[str, Column] = {
        "Placed by": lambda a: words[work.provenance.how(a)] * (a in work.allocation)
    }
    sheets = [log_sheet(work.log)]
    if work.to_tell:
        again, changes = telling_again(work.told or {}, untold(work), work.to_tell)
        columns, sheets = columns | again, [*changes, *sheets]
    if not work.published:
        columns["Draft"] = lambda _: DRAFT
    return Results(work.overview, work.reasons, method, columns, sheets, True, how_to_repeat(work))
