"""Adding those who sent nothing, from a list of everyone. It gives a draft."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from matchsway.analysis.revision.reconciling import as_identities, identities_of
from matchsway.formats.companions.class_list import Listed, class_list
from matchsway.formats.containers.sources import open_source
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.spelling import plain_words
from matchsway.market.market import origin_of
from matchsway.market.messages import worded
from matchsway.market.names import Name
from matchsway.market.people import Person, key_of, people_in
from matchsway.season.amendments import Latecomer
from matchsway.season.files.dropped import File
from matchsway.season.own_columns import details_known, identities_asked, with_latecomers
from matchsway.season.proposals import MOST_NAMED, Proposal, naming
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.wording import listing, quoted


def _words(name: object) -> tuple[str, ...]:
    return tuple(sorted(plain_words(str(name))))


def _missing(work: Work, listed: Sequence[Listed]) -> tuple[list[Listed], list[Person]]:
    """Those on the list who are none of the people; and the people who are not on it.

    An address or number counts before a name. Each person stands for one row, so a namesake is not lost.
    """
    asked, people = identities_asked(work.intake), people_in(work.intake.market)
    people += [Person(a, str(a)) for a in work.intake.withdrawn if all(a != x.label for x in people)]
    owners, left = (
        {x: i for i, person in enumerate(people) for x in identities_of(person)},
        dict(enumerate(people)),
    )
    by_name: dict[tuple[str, ...], list[int]] = {}
    for i, person in left.items():
        by_name.setdefault(_words(person.name or person.label), []).append(i)
    unknown, missing = [], []
    for row in listed:
        own = [
            owners[x] for x in as_identities([row.cells.get(header, "") for header in asked]) if x in owners
        ]
        if own:
            left.pop(own[0], None)
        else:
            unknown.append(row)
    for row in unknown:
        has_address = any(map(row.cells.get, asked))  # then it is not that of a namesake who has one
        namesakes = [i for i in by_name.get(_words(row.name), ()) if i in left]
        if namesakes := [i for i in namesakes if not (has_address and left[i].identities)]:
            del left[namesakes[0]]
        else:
            missing.append(row)
    return missing, [person for person in left.values() if person.label in work.market.left]


def add_missing(work: Work, given: File | Sequence[Name]) -> Proposal:
    intake, reading, records = work.intake, Reading(), origin_of(work.market).records.get("left")
    if isinstance(given, File):
        headers = records.headers if records else ()
        parts = [headers[c] for c in records.names] if records else []
        listed = class_list(open_source(given.opened(), "the class list", reading), headers, parts, reading)
    else:
        listed = [Listed(str(name), {}) for name in given]
    missing, unlisted = _missing(work, listed)
    notes = [f"Notice: {worded(notice, work.roster.nouns)}." for notice in reading.log.notices]
    notes += naming(
        "Not on the list, and taking part as before", work.market, (("left", x.label) for x in unlisted)
    )
    if not missing:
        return Proposal("Nobody was added", None, findings=["Everyone on the list is known already.", *notes])
    late, times = dict[Name, Latecomer](), Counter(row.name for row in missing)
    taken = Directory([*work.market.left, *intake.withdrawn])
    for name, cells in missing:
        label = name
        if times[name] > 1 or name in taken:
            label = key_of(
                name,
                [x for x in (*map(cells.get, identities_asked(intake)), *cells.values()) if x and x != name],
            )
        if label in taken or label in late:
            raise InputError(
                f"the list has {quoted(name)} more than once; add something to each name, or delete one"
            )
        late[label] = Latecomer((), details_known(intake, name, ()) | cells)
    others = Directory([person.label for person in unlisted])
    like = ((row.name, others.nearest(row.name)) for row in missing if others.resembles(row.name))
    if alike := [f"{name} ({nearest[0]})" for name, nearest in like if nearest]:
        notes.append(f"Like someone who is not on the list, so perhaps the same: {listing(alike, 30)}.")
    intake, about_rules = with_latecomers(intake, late)
    draft = work.with_intake(intake)
    who = listing([draft.roster.called("left", a) for a in late], MOST_NAMED)
    return Proposal(f"Added {who}, with no choices", draft, notes=[*notes, *about_rules])
