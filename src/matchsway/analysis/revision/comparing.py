"""Lays a published allocation, with its names as they were written, beside today's market."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from matchsway.analysis.revision.differences import Differences
from matchsway.analysis.revision.published_details import Evidence
from matchsway.analysis.revision.reconciling import reconcile, strangers, with_other_identities
from matchsway.analysis.revision.respelling import WHERE, Respelling
from matchsway.formats.companions.published import PublishedPlaces
from matchsway.market.market import Market, arrays_of
from matchsway.market.matching import as_assignment, as_mapping
from matchsway.market.names import Name, Roster, as_name
from matchsway.market.people import Person, people_in
from matchsway.support.errors import InputError
from matchsway.support.wording import listing, quoted


def compared(market: Market, published: Any, renamed: Any, gone: Any) -> Differences:
    """A published name that is `renamed` has another today. One that is `gone` is not a misspelling."""
    roster, written = arrays_of(market).roster, _places(published, market)
    results = published.results if isinstance(published, PublishedPlaces) else None
    evidence = Evidence(results, market) if results else None
    known = evidence.people() if evidence else {}
    old, new = [known.get(str(a), Person(a, str(a)))._replace(label=a) for a in written], people_in(market)
    new = [person for person in new if person.label in market.left]
    given = [b for b in written.values() if b is not None]
    respelling = _respelling(renamed, gone, written, given, roster, strangers(old, new))
    left = reconcile(old, new, respelling, roster.nouns.left.one, roster.short_names)
    notices = [*(_of_results(evidence, old, new, left) if evidence else _of_two_columns(market, left))]
    retitled = evidence.retitled(written) if evidence else {}
    right = respelling.of(given, roster.names["right"], roster.nouns.right.one, True, retitled)
    notices += _checked(market, left, right, respelling)
    places = {left[a]: None if b is None else right[b] for a, b in written.items()}
    held = [left[a] for a in results.held() if a in left] if results else []
    differences = Differences(market, places, [*respelling.notices, *notices], held)
    if unlisted := [a for a in differences.unlisted if a not in held]:
        differences.notices.append(
            f"a place that someone does not list cannot be kept; to keep that of "
            f"{listing([*map(quoted, unlisted)])}, add it to their choices in today's files"
        )
    return differences


def todays_names(
    market: Market, people: Sequence[Name], places: Sequence[Name], renamed: Any, gone: Any
) -> tuple[dict[Name, Name], dict[Name, Name], list[str]]:
    """Of published people and places, by their names alone; and the notices."""
    roster, new = arrays_of(market).roster, [x for x in people_in(market) if x.label in market.left]
    respelling = _respelling(renamed, gone, people, places, roster, ())
    old = [Person(a, str(a)) for a in people]
    left = reconcile(old, new, respelling, roster.nouns.left.one, roster.short_names)
    right = respelling.of(places, roster.names["right"], roster.nouns.right.one, True, {})
    notices = [*_of_two_columns(market, left), *_checked(market, left, right, respelling)]
    return left, right, [*respelling.notices, *notices]


def _checked(
    market: Market, left: Mapping[Name, Name], right: Mapping[Name, Name], respelling: Respelling
) -> Iterator[str]:
    """Yields the notices."""
    for name, times in Counter(left.values()).items():
        if times > 1:
            raise InputError(f"{WHERE} names {quoted(name)} twice")
    if left and not any(name in market.left for name in left.values()):
        if any(name in market.right for name in left):
            noun = arrays_of(market).roster.nouns.left
            raise InputError(f"{WHERE} must give each {noun}'s place, but it is the other way round")
        yield f"nobody in {WHERE} is in the market; is it the right one?"
    if missing := [b for b in right.values() if b not in market.right and str(b) not in respelling.gone]:
        yield (
            f"not in today's files, and so taken to have closed: {listing([*map(quoted, missing)])}; "
            "for one that has a new name, pass --renamed OLD=NEW"
        )


def _of_results(
    evidence: Evidence, old: Sequence[Person], new: Sequence[Person], today: Mapping[Name, Name]
) -> Iterator[str]:
    asked_about = strangers(old, new)
    if others := [a.label for a, _ in with_other_identities(old, new) if a.label not in asked_about]:
        names = listing([*map(quoted, others)])
        yield f"with another address or number today, but taken to be who they were: {names}"
    if evidence.has_other_tickets:
        yield (
            "the published file has tickets that are not in use now; for freed places to go by them, "
            "pass --ties tickets with the same --seed"
        )
    if redrawn := evidence.redrawn(today):
        yield f"with another name today, and so with another ticket: {listing([*map(quoted, redrawn)])}"
    if lapsed := evidence.lapsed_settings:
        yield f"these were set when the published file was written, and are not now: {'; '.join(lapsed)}"


def _of_two_columns(market: Market, today: Mapping[Name, Name]) -> Iterator[str]:
    schema = market.schema or {}
    is_numbered = "apart" in (schema.get("left", {}).get("repeats"), *schema.get("people", {}).values())
    if is_numbered and (missing := [a for a, now in today.items() if now not in market.left]):
        yield (
            f"missing today: {listing([*map(quoted, missing)])}; but namesakes are numbered in the order of "
            "the rows, so the one who has left may be a namesake. To tell them apart, give a results file as "
            "the published allocation"
        )


def _places(published: Any, market: Market) -> dict[Name, Name | None]:
    if not isinstance(published, Mapping):  # the only people who took several places may have left
        given = as_assignment(published, WHERE)
        published = [
            *(x for x in given if x[0] in market.left),
            *{x[0]: x for x in given if x[0] not in market.left}.values(),
        ]
    published = as_mapping(published, WHERE)
    blank = [None] if "" in market.right else [None, ""]
    return {as_name(a, WHERE): None if b in blank else as_name(b, WHERE) for a, b in published.items()}


def _respelling(
    renamed: Any,
    gone: Any,
    written: Collection[Name],
    given: Collection[Name],
    roster: Roster,
    doubted: Collection[Name],
) -> Respelling:
    """Each answer must be about a name that is published, and one that is gone must be missing."""
    gone = [gone] if isinstance(gone, str | int) else gone or ()
    if not isinstance(renamed, Mapping | None):
        raise InputError(f"renamed must map published names to today's, not be {quoted(renamed)}")
    if not isinstance(gone, Collection):
        raise InputError(f"gone must be a list of published names, not {quoted(gone)}")
    respelling = Respelling(renamed or {}, gone, typed=True)
    people = set(map(str, written))
    places = set(map(str, given))
    for name in sorted((respelling.renamed.keys() | respelling.gone) - people - places):
        raise InputError(f"{quoted(name)} is said to be renamed or gone, but {WHERE} does not name it")
    missing = (people - set(map(str, roster.names["left"]))) | (places - set(map(str, roster.names["right"])))
    for name in sorted(respelling.gone - missing - set(doubted)):
        advice = "take that row out of them" if name in people else "give it no places"
        raise InputError(f"{quoted(name)} is said to be gone, but is still in today's files; {advice}")
    return respelling
