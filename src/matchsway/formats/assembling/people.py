"""Who the agents of a side are. Rows are joined or parted only on evidence.

Rows with one name are one person who answered again, unless an address or a number says that they are two.
Rows with one address are one person if the names could be two spellings. Where some other column differs, or
many rows would go, the reader asks.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from matchsway.formats.asking import ReadingAnswer, fault, unsettled
from matchsway.formats.assembling.namesakes import by_identity, in_order, numbered
from matchsway.formats.assembling.repeats import add_up, check_empty_repeats, check_long_rows, check_repeats
from matchsway.formats.assembling.rows import Groups, Rows, repeated_in
from matchsway.formats.containers.table import spot
from matchsway.formats.layouts.draft import Draft, Head, Mention
from matchsway.formats.layouts.preparing import ROW_NUMBER
from matchsway.formats.reading import Reading
from matchsway.formats.words.spelling import folded, whole
from matchsway.market.names import Name, Side


class People(NamedTuple):
    lists: dict[Name, int]  # each agent, and the number of its list
    counting: dict[Mention, Name]  # the rows that count, by where their names stand
    earlier: set[Mention]  # the rows that a later one replaced
    added_up: bool  # an agent's rows all count
    own_names: dict[Name, str]  # of those whose label is something else


def people_of(draft: Draft, other: Draft, side: Side, reading: Reading) -> People:
    listed = set(other.entries.names.compact().texts)
    _check_joined(draft, other, listed, reading)
    order = _with_titles(draft, listed)
    rows, repeats = Rows(draft, side, reading), reading.schema.part(side).repeats
    groups = _by_name(rows, order, listed)
    if draft.typed is None and not (draft.literal or repeats):
        check_long_rows(rows)
    if repeats == "add" or (repeats is None and rows.are_periods):
        return _chosen(rows, groups, {}, add=True)
    if repeats is None or (repeats == "latest" and any(rows.role(x) == "id" for x in rows.identities)):
        groups = by_identity(rows, groups, listed)
    groups, answers = _as_answered(rows, groups, repeats)
    if repeats is None:
        unanswered = {label: members for label, members in groups.items() if label not in answers}
        if add_up(rows, unanswered):  # detection would have said so, but the schema is from other files
            ways = [ReadingAnswer.for_side("They add up", side, repeats="add"), rows.as_one_person()]
            reading.ask("rows-may-add-up", draft.source, ways, side=side)
        check_repeats(rows, unanswered, vouched_for=bool(listed))
        if draft.typed is not None:
            check_empty_repeats(rows, unanswered)
    return _chosen(rows, groups, answers, add=False)


def rows_add_up(draft: Draft, side: Side, reading: Reading) -> bool:
    """For detection, to which it is the same whether a name has a slip in it."""
    if draft.literal or len({head.name[0] for head in draft.heads}) == len(draft.heads):
        return False
    rows, groups = Rows(draft, side, reading), Groups()
    for row, name in enumerate(rows.names):
        groups.setdefault(name or f"{row}", []).append(row)
    return not rows.are_periods and add_up(rows, groups)


def _as_answered(rows: Rows, groups: Groups, repeats: str | None) -> tuple[Groups, dict[str, str]]:
    """With the rows parted that the user calls different people; and the answers about the others."""
    parted, answers = Groups(), {}
    for label, members in groups.items():
        key = rows.key(label, members) if members[1:] else ""
        own = rows.answer_for(key, rows.own_names.get(label, label)) if key else None
        if key and (own or repeats) == "apart":
            key = key if own else label
            rows.log(key, members, "apart")
            parted |= numbered(rows, label, members, groups)
            continue
        parted[label] = members
        if own:
            answers[label] = own
    return in_order(parted) if len(parted) > len(groups) else parted, answers


def _check_joined(draft: Draft, other: Draft, listed: set[str], reading: Reading) -> None:
    names, owner, *_ = other.entries
    for spelling, usual in draft.joined:
        one, two = spelling[0], usual
        if {one, two} <= listed and np.isin(
            owner[names.each(one.__eq__)], owner[names.each(two.__eq__)]
        ).any():
            raise fault("same-or-not", draft.place(spelling), one=one, other=two)
        reading.repair("name-in-another-form", draft.place(spelling))


def _with_titles(draft: Draft, listed: set[str]) -> list[int]:
    """The numbers of the lists in the order of the source. A title that is an agent gets an empty one."""
    order = list(range(len(draft.heads)))
    listed_alike = set(map(folded, listed)) if draft.maybe else set()
    for title in reversed(draft.maybe):
        if folded(title[0]) in listed_alike:
            order.insert(0, len(draft.heads))
            draft.heads.append(Head(title))
        else:
            draft.titles.insert(0, title)
    return order


def _by_name(rows: Rows, order: list[int], listed: set[str]) -> Groups:
    draft = rows.draft
    reading = rows.reading
    groups = Groups()
    spellings = dict[str, str]()
    above = ""
    for row in order:
        head, text = draft.heads[row], rows.names[row]
        if not draft.literal:
            if not text and (text := next(filter(None, (rows.values(c)[row] for c in rows.identities)), "")):
                reading.repair("called-by-address", draft.place(head.name))
            if not text and rows.lengths[row]:
                text = _name_above(rows, head, above)
            if not text and above and rows.are_periods and _has_period(rows, row):
                reading.repair("name-from-above", draft.place(head.name))
                text = above
            if not text:
                reading.skip(
                    "blank-row", draft.source, spot(*head.name[1:], draft.unit) if head.name[1] else "a list"
                )
                continue
            if whole(text) != text:
                reading.repair("name-like-a-decimal", draft.place(head.name))
            text = whole(text)
            usual = spellings.setdefault(folded(text), text)
            # In a form's export ben and Ben are one person, unless the other side lists both.
            if usual != text and head.time and not (text in listed and usual in listed):
                text = text if text in listed else usual
                groups[text] = groups.pop(usual)
                spellings[folded(text)] = text
            elif usual != text and rows.are_periods and not (text in listed and usual in listed):
                reading.repair("name-in-another-form", draft.place(head.name))
                text = usual
            elif usual != text and text not in groups and not (text in listed and usual in listed):
                reading.repair("kept-apart", draft.place(head.name))
        groups.setdefault(text, []).append(row)
        above = text
    return groups


def _has_period(rows: Rows, row: int) -> bool:
    return any(rows.values(column)[row] for column in rows.draft.beside if rows.role(column) == "period")


def _name_above(rows: Rows, head: Head, above: str) -> str:
    """For a list with no name. Where each row is one wish, it may go on from the row above."""
    where = rows.draft.place(head.name)
    if not above or not (rows.draft.one_wish_a_row or rows.draft.naming):
        raise fault("list-without-name", where)
    if rows.reading.schema.part(rows.side).repeats != "add":
        answer = ReadingAnswer.for_side(
            "A row with no name belongs to the one above", rows.side, repeats="add"
        )
        raise unsettled("list-without-name", where, [answer])
    return above


def _chosen(rows: Rows, groups: Groups, answers: dict[str, str], add: bool) -> People:
    draft, reading = rows.draft, rows.reading
    own_names = dict.fromkeys(groups, "") if ROW_NUMBER in draft.added else rows.own_names
    people = People({}, {}, set(), add, {label: own_names[label] for label in groups if label in own_names})
    for label, members in groups.items():
        name, counting = int(label) if label in draft.integers else label, members
        if members[1:] and not add:
            with_choices = [row for row in members if rows.lengths[row] and answers.get(label) == "earlier"]
            counting = [rows.latest(with_choices or members)]
            people.earlier.update(draft.heads[row].name for row in members if row not in counting)
            if len({folded(rows.names[row]) for row in members}) == 1:  # else its address has been logged
                rows.log(rows.key(label, members), members, answers.get(label, "latest"))
        if members[1:] and not (add and rows.are_periods):
            code = "earlier-kept" if answers.get(label) == "earlier" else "latest-kept"
            if add:
                code = "added-to-list" if draft.ranks else "places-added"
            reading.repair(code, rows.place(members[-1]), len(members) - 1, about=[] if add else [label])
        people.lists[name] = counting[0]
        people.counting.update((draft.heads[row].name, name) for row in counting)
    if add:
        _join_lists(draft, groups)
    return people


def _join_lists(draft: Draft, groups: Groups) -> None:
    first, entries = np.arange(len(draft.heads)), draft.entries
    for members in repeated_in(groups):
        first[members] = members[0]
    tier = np.cumsum((np.diff(entries.owner, prepend=-1) != 0) | (np.diff(entries.tier, prepend=-1) != 0))
    owner = first[entries.owner]
    if draft.scale:
        tier = tier * len(draft.scale) + entries.tier % len(draft.scale)
    draft.entries = entries._replace(owner=owner, tier=tier).at(np.argsort(owner, kind="stable"))
