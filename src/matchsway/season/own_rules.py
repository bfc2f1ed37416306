"""Rules that the organiser adds without a file. Adding or dropping one gives a draft."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

from matchsway.analysis.allocation import allocate_watched
from matchsway.analysis.rule_costs import EFFORT, costs_beside, work_for
from matchsway.analysis.rules_in_force import cannot_be_placed
from matchsway.formats.reading import Reading
from matchsway.formats.rules.categories import QUOTA_ROLES, Categories, column_named
from matchsway.market.market import arrays_of, origin_of
from matchsway.market.messages import Message, worded
from matchsway.market.names import Name, Side
from matchsway.market.origin import ByColumn
from matchsway.market.rules.rule_set import ON_PEOPLE
from matchsway.questions.goals.levels import Best
from matchsway.season.amendments import BY_COLUMN, AddedRule, rule_in_words
from matchsway.season.filling import emptied
from matchsway.season.finding import person_in, place_in
from matchsway.season.monitor import Monitor
from matchsway.season.proposals import Proposal
from matchsway.season.work import TITLES, Work
from matchsway.stability.team_fit import unfit_teams
from matchsway.support.errors import InputError
from matchsway.support.wording import isolated, listing, quoted, suggestion


def add(work: Work, rules: Mapping[str, Any]) -> Proposal:
    def today(side: Side, name: Any) -> Name:
        return person_in(work, name) if side == "left" else place_in(work, name)

    added = []
    for key, stated in rules.items():
        if key not in ON_PEOPLE:
            hint = suggestion(key, ON_PEOPLE) or f"; the kinds are {listing([*ON_PEOPLE])}"
            raise InputError(f"{quoted(key)} is no kind of rule that can be added{hint}")
        added += [AddedRule(key, item) for item in ON_PEOPLE[key].respelt(stated, today)]
    words = [rule_in_words(rule, work.roster) for rule in added]
    if not words or not all(words):
        raise InputError(
            "give a rule that asks something: at least two different people, or a quota with a limit"
        )
    proposal = _adding(work, [x for x in work.intake.added if x not in added], added, [])
    if doubts := [worded(doubt, work.roster.nouns) for doubt in _new_doubts(work, proposal)]:
        raise InputError(f"with that rule, {listing(doubts)}; so they would all be left without a place")
    return proposal


def _new_doubts(work: Work, proposal: Proposal) -> list[Message]:
    """About the teams that no place could take any more, by their own choices."""
    assert proposal.work is not None
    old, new = (unfit_teams(arrays_of(emptied(each).market)) for each in (work, proposal.work))
    return [doubt for team, doubt in new.items() if team not in old]


def limit_each(work: Work, column: str, most: int | None, least: int | None) -> Proposal:
    if most is None and not least:
        raise InputError("give the most, or the fewest")
    if most is not None and (least or 0) > most:
        raise InputError(f"the fewest, {least:,}, is more than the most, {most:,}")
    categories, header = _categories(work, column)
    numbers = {"quota-least": least or None, "quota": most}
    categories.rules += [ByColumn(role, header, str(n)) for role, n in numbers.items() if n is not None]
    return _by_column(work, categories)


def admit_only(work: Work, place: Name, column: str, whom: str) -> Proposal:
    categories, header = _categories(work, column)
    if whom.strip():
        categories.state("admits", (header, None), place, whom.strip(), "whom it admits")
    if not categories.rules:
        raise InputError("say whom it admits, such as 8-9 or Physics; Maths")
    return _by_column(work, categories)


def _categories(work: Work, column: str) -> tuple[Categories, str]:
    records = origin_of(work.market).records.get("left")
    header, value = column_named(column, records, "the rule")
    if value is not None or records is None:
        raise InputError("for one value of a column, add a quota with its members")
    return Categories(records, list(work.market.left), Reading.of()), header


def _by_column(work: Work, categories: Categories) -> Proposal:
    """It takes the place of one that was added for the same column and place."""
    categories.tell()
    notes = [f"Notice: {worded(notice, work.roster.nouns)}." for notice in categories.reading.log.notices]
    new = categories.rules[0]
    same = new.column, new.at
    kept = [rule for rule in work.intake.added if all((x.column, x.at) != same for x in rule.by_column)]
    if any(_overlaps(new, rule) for rule in origin_of(work.intake.as_read).by_column):
        notes.append(
            f"The files already have such a rule by {isolated(new.column)}. "
            "Both hold, so the new one cannot allow what that one forbids."
        )
    proposal = _adding(work, kept, [AddedRule(BY_COLUMN, [*map(list, categories.rules)])], notes)
    doubts = [cannot_be_placed(doubt, work.roster.nouns) for doubt in _new_doubts(work, proposal)]
    return proposal._replace(notes=[*doubts, *proposal.notes], asks_first=bool(doubts))


def _overlaps(new: ByColumn, old: ByColumn) -> bool:
    """An added quota is for every place, and an added admission is for one."""
    if new.role in QUOTA_ROLES:
        return old.column == new.column and old.role in QUOTA_ROLES
    return (old.column, old.at) == (new.column, new.at) and old.role not in QUOTA_ROLES


def _adding(work: Work, kept: list[AddedRule], added: list[AddedRule], notes: list[str]) -> Proposal:
    title = f"Added the rule that {listing([rule_in_words(rule, work.roster) for rule in added])}"
    return Proposal(
        title, work.with_intake(replace(work.intake, added=(*kept, *added))), notes=[*notes, *_anew(work)]
    )


def _anew(work: Work) -> list[str]:
    advice = "To give out all the places anew under the rules as they are now, choose the method again."
    return [advice] if work.method and not work.published else []


def drop(work: Work, number: int) -> Proposal:
    added = work.intake.added
    if not 1 <= number <= len(added):
        raise InputError(f"there is no added rule number {number:,}; those in the files are changed there")
    intake = replace(work.intake, added=added[: number - 1] + added[number:])
    return Proposal(
        f"Dropped the rule that {rule_in_words(added[number - 1], work.roster)}",
        work.with_intake(intake),
        notes=_anew(work),
    )


def costs(work: Work, monitor: Monitor) -> Proposal:
    """A lottery has no aim to measure them by, so it is that of the best on average."""
    if not work.market.has_rules:
        raise InputError("there are no rules")
    objective: Best = next((each for each in get_args(Best) if each == work.method), "ranks")
    market, seed, monitor.topic = emptied(work).market, work.sources.seed, "allocating without each rule"
    pins = work.pins or work.state.held(False) or None
    found = allocate_watched(market, objective, pins, monitor.allowance(EFFORT), seed, monitor.watch)
    if found.assignment is None:
        return Proposal("There is nothing to apply", None, findings=found.sentences)
    each = costs_beside(found, monitor.allowance(work_for(market)), monitor.watch)
    opening = f"The method “{TITLES[objective]}” was carried out afresh, with and without each kind of rule."
    return Proposal("There is nothing to apply", None, findings=[opening, *map(str, each)])
