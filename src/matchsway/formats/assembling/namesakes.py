"""Addresses and numbers tell namesakes apart, and join two spellings of one person's name."""

from __future__ import annotations

from itertools import chain

from matchsway.formats.asking import Answer
from matchsway.formats.assembling.latest import latest
from matchsway.formats.assembling.naming import Groups, Rows
from matchsway.formats.layouts.draft import Beside
from matchsway.formats.words.identities import may_be_one_name
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import is_childs_name
from matchsway.support.wording import listing, quoted


def by_identity(rows: Rows, groups: Groups, listed: set[str]) -> Groups:
    if not rows.identities:
        return groups
    parted = Groups()
    for name, members in groups.items():
        parted |= _namesakes(rows, name, members, name in listed) if len(members) > 1 else {name: members}
    return _spellings_joined(rows, dict(sorted(parted.items(), key=lambda item: item[1][0])), listed)


def identities_of(rows: Rows, members: list[int]) -> set[tuple[int, str]]:
    said = ((i, rows.values(column)[row]) for i, column in enumerate(rows.identities) for row in members)
    return {(i, folded(text)) for i, text in said if text and text.lower() != "anonymous"}


def _namesakes(rows: Rows, name: str, members: list[int], is_listed: bool) -> Groups:
    """Rows of one name are two people if they have addresses or numbers, and none in common."""
    people: list[list[int]] = []
    for row in (row for row in members if identities_of(rows, [row])):
        same = [
            person
            for person in people
            if not _are_two(identities_of(rows, person), identities_of(rows, [row]))
        ]
        people = [person for person in people if person not in same] + [sorted(chain([row], *same))]
    if len(people) < 2:
        return {name: members}
    column = next(c for c in rows.identities if rows.differ(c, members))
    where = rows.draft.place(rows.draft.heads[members[-1]].name)
    named = {f"{name} ({rows.values(column)[person[-1]] or person[-1] + 1})": person for person in people}
    if is_listed or sum(map(len, named.values())) < len(members):
        why = "the other side's lists do not say which" if is_listed else "another such row has none"
        doubt = f"rows named {quoted(name)} differ in {quoted(column.header)}, and {why}"
        answers = [rows.as_one_person()] if is_listed else [rows.as_one_person(), rows.as_names(column)]
        rows.reading.ask(where, doubt, answers)
        return {name: members}
    rows.reading.repair("a name that two people have", f"told apart by {quoted(column.header)}", where)
    return named


def _are_two(ids: set[tuple[int, str]], others: set[tuple[int, str]]) -> bool:
    return ids.isdisjoint(others) and not {i for i, _ in ids}.isdisjoint(i for i, _ in others)


def _spellings_joined(rows: Rows, groups: Groups, listed: set[str]) -> Groups:
    joined, holder = Groups(), dict[tuple[int, str], str]()
    for name, members in groups.items():
        ids = identities_of(rows, members)
        for other in dict.fromkeys(holder[key] for key in sorted(ids) if key in holder):
            shared = [rows.identities[i] for i, _ in sorted(ids & identities_of(rows, joined[other]))]
            if _is_one_person(rows, shared, (other, name), members[0]) and not {name, other} <= listed:
                members = sorted(joined.pop(other) + members)
                is_later = latest(members, rows.draft) in groups[name] if name in groups else False
                name = name if name in listed or (is_later and other not in listed) else other
                ids = identities_of(rows, members)
        joined[name] = members
        holder |= dict.fromkeys(ids, name)
    return dict(sorted(joined.items(), key=lambda item: item[1][0]))


def _is_one_person(rows: Rows, shared: list[Beside], names: tuple[str, str], row: int) -> bool:
    where = f"{rows.draft.place(rows.draft.heads[row].name)}, {listing([*map(quoted, names)])}"
    problem = f"two names with one {quoted(shared[0].header)}"
    stated = any(rows.reading.told(column.header, rows.side) for column in shared)
    by_parents = any(map(is_childs_name, rows.name_headers))  # then Dan and Dana share an address
    if stated or len(shared) > 1 or (may_be_one_name(*names) and not by_parents):
        rows.reading.repair(problem, "read as one person", where)
        return True
    flags = Answer.role("id", shared[0].header).flags
    rows.reading.repair(problem, f"read as two people, as in a family ({flags} joins them)", where)
    return False
