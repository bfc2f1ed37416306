"""Whom a name stands for, as a script gives it or as someone typed it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

from matchsway.analysis.revision.reconciling import as_identities, identities_of
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.spelling import plain_words
from matchsway.market.amending import Holder
from matchsway.market.names import Name, Roster, Side, as_name
from matchsway.market.nouns import Noun
from matchsway.market.people import people_in
from matchsway.market.rules.rule import NO_LIMIT
from matchsway.season.work import Work
from matchsway.support.checks import whole_number
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted


def without_noun(text: str, noun: Noun) -> str:
    """
    >>> without_noun("student  12", Noun.of("student"))
    '12'
    """
    return re.sub(rf"^{re.escape(noun.one)}\s+", "", text, flags=re.IGNORECASE)


def _directory(roster: Roster, side: Side, names: Iterable[Name]) -> Directory:
    return Directory(names, roster.noun(side).one, roster.short_names if side == "left" else None)


def _among(roster: Roster, side: Side, names: Iterable[Name], given: object) -> Name | None:
    """Case, accents and the order of the words do not count, so long as only one name fits."""
    known, text = _directory(roster, side, names), str(as_name(given, f"the {roster.noun(side)}"))
    for spelling in (text, without_noun(text, roster.noun(side))):
        if (found := known.get(spelling)) is not None:
            return found
    words = sorted(plain_words(text))
    alike = [name for written, name in known.exact.items() if sorted(plain_words(written)) == words]
    return alike[0] if len(alike) == 1 else None


def owners_of(work: Work, *texts: str) -> list[Name]:
    """Those who have any of these addresses or numbers, whether or not they have withdrawn."""
    if not (wanted := as_identities(texts)):
        return []
    return [x.label for x in people_in(work.intake.market) if not wanted.isdisjoint(identities_of(x))]


def anyone(work: Work, given: object) -> Name:
    """One who takes part or has withdrawn, by their name, address or number."""
    roster, name = work.roster, as_name(given, f"the {work.roster.nouns.left}")
    if name in roster.numbers["left"]:
        return name
    everyone = (*roster.left, *work.intake.withdrawn)
    if (found := _among(roster, "left", everyone, name)) is not None:
        return found
    if len(owners := owners_of(work, str(name))) == 1:
        return owners[0]
    raise InputError(_directory(roster, "left", everyone).unknown(str(name)))


def person_in(work: Work, given: object) -> Name:
    if (name := anyone(work, given)) in work.intake.withdrawn:
        raise InputError(f"{work.roster.called('left', name)} has already withdrawn, and can be taken back")
    return name


def place_in(work: Work, given: object) -> Name:
    roster = work.roster
    if (found := _among(roster, "right", roster.right, given)) is None:
        raise InputError(_directory(roster, "right", roster.right).unknown(str(given)))
    return found


def period_in(work: Work, given: object) -> Name | None:
    if given is None:
        return None
    if not (names := list(dict.fromkeys(t for offer in work.market.periods.values() for t in offer))):
        raise InputError(f"there are no periods, so there is no {quoted(given)}")
    if (found := (known := Directory(names, "period")).get(str(given))) is None:
        raise InputError(known.unknown(str(given)))
    return found


def holder_in(work: Work, given: object) -> Holder:
    """A place, or else a supervisor. Where both have the name, ("supervisor", name) is the second."""
    roster = work.roster
    if isinstance(given, tuple):
        number = roster.holder(given, "the limits")
        return roster.party(number), roster.holders[number]
    if (place := _among(roster, "right", roster.right, given)) is not None:
        return "right", place
    if (supervisor := _among(roster, "right", roster.supervisors, given)) is not None:
        return "supervisor", supervisor
    raise InputError(_directory(roster, "right", (*roster.right, *roster.supervisors)).unknown(str(given)))


def limits_in(work: Work, numbers: Mapping[Any, int | None], what: str) -> dict[Holder, int]:
    if not isinstance(numbers, Mapping):
        raise InputError(f"give a {what} for each name, as a mapping, not {quoted(numbers)}")
    found: dict[Holder, int] = {}
    for name, number in numbers.items():
        if (holder := holder_in(work, name)) in found:
            raise InputError(f"the {what} of {work.roster.called(*holder)} is given twice")
        unlimited = number is None and holder[0] == "supervisor" and what == "capacity"
        found[holder] = (
            NO_LIMIT if unlimited else whole_number(number, f"the {what} of {quoted(holder[1])}", 0)
        )
    return found
