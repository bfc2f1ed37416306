"""Who is who, between an earlier list of people and today's. `revise` and the workbench both go by this.

The user's answers count first. After them, two are one person if their own columns say so, or else if they
have the same label. What is only likely is a question: a known address with an unlike name, which may be a
family's; a known label with none of its addresses and numbers; and a missing name that is like a new one.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product

from matchsway.analysis.revision.respelling import Respelling, is_longer_form
from matchsway.formats.layouts.preparing import ROW_NUMBER
from matchsway.formats.words.identities import may_be_one_name
from matchsway.formats.words.spelling import folded
from matchsway.market.names import Name
from matchsway.market.people import Person

_MOST_COMPARED = 250_000  # pairs of rows that are not exactly the same


def reconcile(
    old: Sequence[Person],
    new: Sequence[Person],
    answers: Respelling,
    noun: str,
    short_names: Mapping[str, Name],
) -> dict[Name, Name]:
    """Each earlier label as it is today. That of someone who has left is unchanged, if nobody has it now."""
    then, now = ({str(person.label): person for person in people} for people in (old, new))
    missing = [person for label, person in then.items() if label not in now]
    arrived = [person for label, person in now.items() if label not in then]
    namesakes, replaced = _among_namesakes(old, new)
    by_address = _only_match(missing, arrived, identities_of)
    certain = {
        **{
            x.label: short_names[str(x.label)]
            for x in missing
            if str(short_names.get(str(x.label), x.label)) not in then
        },
        **{a.label: b.label for a, b in _only_match(missing, arrived, _own_names) if not _are_two(a, b)},
        **{a.label: b.label for a, b in by_address if _is_confirmed(a, b)},
        **namesakes,
    }
    for label, today in certain.items():
        if str(label) not in answers.gone and not _are_two(then[str(label)], now.get(str(today))):
            answers.renamed.setdefault(str(label), str(today))
    answers.gone.update(map(str, replaced))
    suspected = defaultdict[Name, list[Name]](list, {a.label: [b.label] for a, b in by_address})
    for person in (x for x in arrived if x.name in then):
        suspected[then[person.name].label].append(person.label)
    labels = [x.label for x in old], [x.label for x in new]
    return answers.of(*labels, noun, suspected=suspected, strangers=[*strangers(old, new), *replaced])


def as_identities(texts: Iterable[str]) -> set[str]:
    return {folded(text).lstrip("0") for text in texts} - {""}  # a spreadsheet drops leading zeros


def identities_of(person: Person) -> set[str]:
    return as_identities(person.identities)


def _own_names(person: Person) -> set[str]:
    """A namesake's label is their key, so the key finds them once the other has left."""
    return {folded(text) for text in (person.name, person.key)} if person.name else set()


def _is_confirmed(one: Person, other: Person) -> bool:
    """For two with one address, which a family may share: a second one agrees too, or their names do."""
    names = one.name, other.name
    is_alike = may_be_one_name(*names) or is_longer_form(*names) or is_longer_form(*names[::-1])
    return is_alike or len(identities_of(one) & identities_of(other)) > 1


def _are_two(one: Person, other: Person | None) -> bool:
    return bool(other and one.identities and other.identities) and identities_of(one).isdisjoint(
        identities_of(other or one)
    )


def with_other_identities(old: Sequence[Person], new: Sequence[Person]) -> list[tuple[Person, Person]]:
    """Those with one label, but no address or number in common."""
    now = {str(person.label): person for person in new}
    both = ((person, now[label]) for person in old if (label := str(person.label)) in now)
    return [(a, b) for a, b in both if a.identities != b.identities and _are_two(a, b)]


def strangers(old: Sequence[Person], new: Sequence[Person]) -> list[Name]:
    """One address may have been corrected, but two at once are the sign of a namesake."""
    return [
        a.label for a, b in with_other_identities(old, new) if min(len(a.identities), len(b.identities)) > 1
    ]


def _only_match(
    old: Sequence[Person], new: Sequence[Person], marks: Callable[[Person], set[str]]
) -> list[tuple[Person, Person]]:
    """The pairs that share one of their `marks` with each other, and with nobody else."""
    owners = defaultdict[str, set[int]](set)
    for i, person in enumerate(new):
        for mark in marks(person):
            owners[mark].add(i)
    matches = [set[int]().union(*(owners[mark] for mark in marks(person))) for person in old]
    claims = Counter(i for found in matches for i in found)
    return [
        (a, new[i])
        for a, found in zip(old, matches, strict=True)
        for i in found
        if len(found) == claims[i] == 1
    ]


def _among_namesakes(old: Sequence[Person], new: Sequence[Person]) -> tuple[dict[Name, Name], list[Name]]:
    """Labels such as "Ida (2)" and "Row 7" go by the order of the rows, and pass to someone else when a row
    above is deleted. So only their own columns say who is who: first the rows that are the same, and then
    those that agree in most cells. Also returns those who are gone, though their label is in use."""
    shared = {
        folded(x.name)
        for x in (*old, *new)
        if x.columns and x.name != str(x.label) and folded(x.name) != folded(str(x.label))
    }
    before, today = (
        {x.label: x for x in people if x.columns and shared and folded(x.name) in shared}
        for people in (old, new)
    )
    if not before or not today:
        return {}, []
    headers = (next(iter(before.values())).columns.keys() & next(iter(today.values())).columns.keys()) - {
        ROW_NUMBER
    }
    then, now = (
        {a: (folded(x.name), *(x.columns[h] for h in headers)) for a, x in people.items()}
        for people in (before, today)
    )
    found: dict[Name, Name] = {a: a for a, row in then.items() if now.get(a) == row}
    free = defaultdict[tuple[str, ...], list[Name]](list)
    for b in (b for b in now if b not in found):
        free[now[b]].append(b)
    for a in (a for a in then if a not in found and free[then[a]]):
        found[a] = free[then[a]].pop(0)
    rest = [a for a in then if a not in found], [b for labels in free.values() for b in labels]
    agreeing = {
        (a, b): sum(map(str.__eq__, then[a][1:], now[b][1:]))
        for a, b in (product(*rest) if len(rest[0]) * len(rest[1]) <= _MOST_COMPARED else ())
        if then[a][0] == now[b][0] and not _are_two(before[a], today[b])
    }
    taken = set(found.values())
    for a, b in sorted(agreeing, key=lambda pair: (-agreeing[pair], pair[0] != pair[1])):
        if 2 * agreeing[a, b] > len(headers) and a not in found and b not in taken:
            found[a] = b
            taken.add(b)
    return {a: b for a, b in found.items() if a != b}, [a for a in then if a not in found and a in taken]
