"""Addresses and numbers tell namesakes apart, and join two spellings of one person's name."""

from __future__ import annotations

from collections.abc import Collection
from itertools import chain, count

from matchsway.formats.asking import ReadingAnswer
from matchsway.formats.assembling.rows import Groups, Rows
from matchsway.formats.layouts.draft import Beside
from matchsway.formats.words.identities import may_be_one_name
from matchsway.formats.words.vocabulary import is_childs_name


def in_order(groups: Groups) -> Groups:
    return dict(sorted(groups.items(), key=lambda item: item[1][0]))


def by_identity(rows: Rows, groups: Groups, listed: set[str]) -> Groups:
    if not rows.identities:
        return groups
    parted = Groups()
    for name, members in groups.items():
        is_open = len(members) > 1 and not rows.answer_for(name)
        parted |= _namesakes(rows, name, members, name in listed) if is_open else {name: members}
    return _spellings_joined(rows, in_order(parted), listed)


def numbered(rows: Rows, label: str, members: list[int], taken: Collection[str]) -> Groups:
    """Each row as a person of its own. Nothing but their order tells them apart."""
    free = (text for k in count(2) if (text := f"{label} ({k})") not in taken)
    apart = {next(free) if i else label: [row] for i, row in enumerate(members)}
    rows.own_names |= dict.fromkeys(apart, rows.own_names.get(label, label))
    return apart


def _namesakes(rows: Rows, name: str, members: list[int], is_listed: bool) -> Groups:
    """Rows of one name are two people if they have addresses or numbers, and none in common."""
    people: list[list[int]] = []
    for row in (row for row in members if rows.identities_of([row])):
        mine = rows.identities_of([row])
        same = [person for person in people if not _are_two(rows.identities_of(person), mine)]
        people = [person for person in people if person not in same] + [sorted(chain([row], *same))]
    if len(people) < 2:
        return {name: members}
    column, where = next(c for c in rows.identities if rows.differ(c, members)), rows.place(members[-1])
    named = {f"{name} ({rows.values(column)[person[-1]] or person[-1] + 1})": person for person in people}
    if is_listed:
        rows.reading.ask("namesakes-listed", where, [rows.as_one_person()], name=name, header=column.header)
    elif sum(map(len, named.values())) < len(members):
        rows.reading.ask(
            "namesake-without-address",
            where,
            [rows.as_one_person(), rows.as_names(column)],
            name=name,
            header=column.header,
        )
    else:
        rows.reading.repair("namesakes", where, about=[name], header=column.header)
        rows.own_names |= dict.fromkeys(named, name)
        rows.log(name, members, "apart")
        return named
    return {name: members}


def _are_two(ids: Collection[tuple[int, str]], others: Collection[tuple[int, str]]) -> bool:
    return set(ids).isdisjoint(others) and not {i for i, _ in ids}.isdisjoint(i for i, _ in others)


def _spellings_joined(rows: Rows, groups: Groups, listed: set[str]) -> Groups:
    joined, holder = Groups(), dict[tuple[int, str], str]()
    for name, members in groups.items():
        ids = rows.identities_of(members)
        for other in dict.fromkeys(holder[key] for key in sorted(ids) if key in holder):
            theirs = rows.identities_of(joined[other])
            shared = {ids[key]: rows.identities[key[0]] for key in sorted(ids) if key in theirs}
            both = sorted(joined[other] + members)
            if _is_one_person(rows, shared, (other, name), members[0], both) and not {name, other} <= listed:
                del joined[other]
                is_later = name in groups and rows.latest(both) in groups[name]
                name = name if name in listed or (is_later and other not in listed) else other
                members, ids = both, rows.identities_of(both)
        joined[name] = members
        holder |= dict.fromkeys(ids, name)
    return in_order(joined)


def _is_one_person(
    rows: Rows, shared: dict[str, Beside], names: tuple[str, str], row: int, members: list[int]
) -> bool:
    """`shared` has each address or number that both have, with its column."""
    address, column = next(iter(shared.items()))
    stated = any(rows.role(each) == "id" for each in shared.values())
    by_parents = any(map(is_childs_name, rows.name_headers))  # then Dan and Dana share an address
    is_one = stated or len(shared) > 1 or (may_be_one_name(*names) and not by_parents)
    if answer := rows.answer_for(*shared):
        is_one = answer != "apart"
    elif is_one:
        rows.reading.repair("one-address", rows.place(row), about=names, header=column.header)
    else:
        flags = ReadingAnswer.role("id", column.header).flags
        rows.reading.repair(
            "family",
            rows.place(row),
            about=names,
            header=column.header,
            flags=flags,
        )
    rows.log(address, members, "latest" if is_one else "apart")
    return is_one
