"""How two states of the work differ besides the places: in what has been set, and in who takes part."""

from __future__ import annotations

from collections.abc import Iterator

from matchsway.analysis.timetables.changes import by_person, in_words
from matchsway.market.amending import Holder
from matchsway.market.groups import group_called
from matchsway.market.names import Name
from matchsway.market.rules.rule import NO_LIMIT
from matchsway.season.amendments import WHO, limits_of, rule_in_words
from matchsway.season.proposals import naming
from matchsway.season.timetables.account import holds_in_words
from matchsway.season.work import Work
from matchsway.support.wording import listing

_MOST_NAMED = 30


def hold_in_words(work: Work, person: Name) -> str:
    place = work.held[person]
    where = "no place" if place is None else work.roster.called("right", place)
    return f"{'moved by hand' if person in work.moves else 'pinned'} to {where}"


def all_holds(work: Work) -> list[tuple[Name, str]]:
    """Each completes "... is"."""
    return [*((a, hold_in_words(work, a)) for a in work.held), *holds_in_words(work)]


def limit_in_words(work: Work, holder: Holder, is_minimum: bool) -> str:
    kind = "minimum" if is_minimum else "places" if holder[0] == "right" else "limit"
    return f"the {kind} of {work.roster.called(*holder)}"


def number_in_words(limit: int) -> str:
    return "none" if limit == NO_LIMIT else f"{limit:,}"


def other_holds(before: Work, after: Work) -> Iterator[str]:
    old, new, called = all_holds(before), all_holds(after), after.roster.called
    if gone := [
        f"{called('left', a)} ({x})"
        for a, x in old
        if (a, x) not in new and a in after.market.left and (after.has_timetables or a not in after.held)
    ]:
        yield f"No longer held: {listing(gone, _MOST_NAMED)}."
    if held := [f"{called('left', a)} is now {x}" for a, x in new if (a, x) not in old]:
        yield f"{listing(held, _MOST_NAMED)}."


def other_limits(before: Work, after: Work) -> Iterator[str]:
    if before.intake.read is after.intake.read and before.limits == after.limits:
        return
    then, now = limits_of(before.market), limits_of(after.market)
    changed = [
        f"{limit_in_words(after, x, is_minimum)} from {number_in_words(old.get(x, 0))} to "
        f"{number_in_words(new.get(x, 0))}"
        for is_minimum, old, new in zip((False, True), then, now, strict=True)
        for x in now.capacities
        if x in then.capacities and old.get(x, 0) != new.get(x, 0)
    ]
    if changed:
        yield f"Other limits: {listing(changed, _MOST_NAMED)}."


def other_rules(before: Work, after: Work) -> Iterator[str]:
    old, new = before.intake, after.intake
    for what, these, others in (("No longer a rule", old, new), ("A rule again", new, old)):
        if words := [rule_in_words(rule, after.roster) for rule in these.added if rule not in others.added]:
            yield f"{what}: {listing(words, _MOST_NAMED)}."
    for what, these, others in (("No longer cancelled", old, new), ("Cancelled again", new, old)):
        if groups := [
            group_called(after.roster, *group) for group in these.closed if group not in others.closed
        ]:
            yield f"{what}: {listing(groups, len(groups))}."
    if old.filling != new.filling:
        yield f"Put wherever there is room: {WHO.get(new.filling, 'nobody')}."


def other_people(before: Work, after: Work) -> Iterator[str]:
    """Who takes part, and what they are taken to know."""
    if before.intake is after.intake and before.told is after.told:
        return
    then, now, told, still_told = before.market.left, after.market.left, before.told or {}, after.told or {}
    told = {**told, **{a: in_words(own, before.roster) for a, own in by_person(before.state.told).items()}}
    still_told = {
        **still_told,
        **{a: in_words(own, before.roster) for a, own in by_person(after.state.told).items()},
    }
    groups = {
        "No longer taking part": [a for a in then if a not in now and told.get(a) is None],
        "No longer taking part, although they were told of a place": [
            a for a in then if a not in now and told.get(a) is not None
        ],
        "Taking part again": [a for a in now if a not in then],
        "No longer counted as told, so if you have written to them they may know another place": [
            a for a in told if a not in still_told or still_told[a] != told[a]
        ],
    }
    for what, names in groups.items():
        yield from naming(what, after.market, (("left", a) for a in names))


def all_else(before: Work, after: Work) -> list[str]:
    """For a step back, whose title says none of this."""
    return [
        *other_people(before, after),
        *other_holds(before, after),
        *other_limits(before, after),
        *other_rules(before, after),
    ]
