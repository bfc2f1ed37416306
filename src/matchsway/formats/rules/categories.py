"""Quotas and eligibility that go by one of the people's columns, such as their class.

A `ByColumn` keeps such a rule as it was stated. `quotas_of` makes it into quotas with members, and does so
again when people come late.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from matchsway.formats.asking import ReadingAnswer, fault
from matchsway.formats.reading import Reading
from matchsway.formats.words.admissions import EVERYONE, Admitted, admitted, compact, number_in
from matchsway.formats.words.numbers import count, is_blank, without_unit
from matchsway.formats.words.spelling import folded, whole
from matchsway.formats.words.vocabulary import CATEGORY, is_called
from matchsway.market.names import Name
from matchsway.market.origin import ByColumn
from matchsway.market.records import Records
from matchsway.support.wording import closest

QUOTA_ROLES = {"quota": "most", "quota-least": "least"}
ADMISSION_ROLES = {"admits": "{}", "admits-from": "from {}", "admits-to": "up to {}"}  # as a range is written
DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}|\d\d?-[a-z]{3}|[a-z]{3}-\d\d", re.IGNORECASE)
_MOST_OFFERED = 6  # columns, in a question


class Category:
    """The people who have each value of one column. Case and spacing do not count."""

    def __init__(self, records: Records, column: str, people: Iterable[Name]) -> None:
        self.column, self.members, spelt = column, dict[str, list[Name]](), dict[str, str]()
        for person, text in records.under(column, people).items():
            value = "" if is_blank(text) else whole(text.strip())
            self.members.setdefault(spelt.setdefault(compact(value), value), []).append(person)

    def name(self, value: str) -> str:
        """Such as "Class 7A". The header may be a whole question."""
        word = CATEGORY.search(self.column)
        noun = self.column if len(self.column.split()) < 3 or word is None else word[0].title()
        if not value:
            return f"those with no {noun}"
        return value if folded(value).startswith(f"{folded(noun)} ") else f"{noun} {value}"


def quotas_of(
    rules: Sequence[ByColumn], records: Records | None, people: Sequence[Name]
) -> list[dict[str, Any]]:
    """As `Market` takes them, in an order that does not depend on that of the rows.

    A place's own number stands in for that of every place, and one value's for that of each.
    """
    found = []
    for column in dict.fromkeys(rule.column for rule in rules):
        assert records is not None
        category, mine = Category(records, column, people), [x for x in rules if x.column == column]
        admissions = [(x.at, _admitted(x)) for x in mine if x.role in ADMISSION_ROLES]
        for value, members in sorted(category.members.items()):
            quota = {"name": category.name(value), "members": members}
            if closed := [*dict.fromkeys(b for b, admits in admissions if not admits.has(value))]:
                found.append({**quota, "at": closed, "most": 0})
            found += [quota | limit for limit in _limits(mine, value)] if value else []
    return found


def _admitted(rule: ByColumn) -> Admitted:
    return admitted(ADMISSION_ROLES[rule.role].format(rule.text))


def _limits(rules: Sequence[ByColumn], value: str) -> Iterator[dict[str, Any]]:
    for role, bound in QUOTA_ROLES.items():
        fitting = (x for x in rules if x.role == role and compact(x.value or value) == compact(value))
        numbers = {x.at: int(x.text) for x in sorted(fitting, key=lambda x: x.value is not None)}
        places = dict[int, list[Name | None]]()
        for place, number in numbers.items():
            places.setdefault(number, []).append(place)
        for number, at in sorted(places.items()):
            if number or bound == "most":
                yield {bound: number} if at == [None] else {"at": at, bound: number}


def at_each_place(rules: Sequence[ByColumn], places: Iterable[Name]) -> list[ByColumn]:
    """With a number for every place spelt out, if some place has its own."""
    own = {(x.role, x.column) for x in rules if x.at is not None}
    general = [x for x in rules if x.at is None and (x.role, x.column) in own]
    return [*(x._replace(at=b) for b in places for x in general), *(x for x in rules if x not in general)]


def _header_called(name: str, headers: Sequence[str]) -> str | None:
    """That very header, or else the only question that asks for it."""
    exact = [header for header in headers if folded(header) == folded(name)]
    asking = [header for header in headers if is_called(header, name)]
    return (exact or asking)[0] if name and (exact or len(asking) == 1) else None


def column_named(text: str, records: Records | None, where: str) -> tuple[str, str | None]:
    """From "Class", or from "Class:7A" for one value."""
    headers = records.headers if records else ()
    column, _, value = text.rpartition(":")
    if header := _header_called(text, headers):
        return header, None
    if value.strip() and (header := _header_called(column, headers)):
        return header, value.strip()
    raise fault("no-such-category", where, key=text, meant=closest(column or text, headers, 0.4))


def for_every_place(key: str, limit: str, records: Records | None, where: str) -> list[ByColumn]:
    """The `limit` is "6" for at most 6, "2-6", or "2-" for at least 2."""
    column, value = column_named(key, records, where)
    found = re.fullmatch(r"(?:(\d{1,6}) *[-–] *)?(\d{1,6})?", limit.strip())
    if not found or not any(found.groups()) or (all(found.groups()) and int(found[1]) > int(found[2])):
        raise fault("quota-unclear", where, key=key, text=limit)
    numbers = zip(("quota-least", "quota"), found.groups(), strict=True)
    return [ByColumn(role, column, number, None, value) for role, number in numbers if number]


class Categories:
    """Reads the cells that state such rules."""

    def __init__(self, records: Records, people: Sequence[Name], reading: Reading) -> None:
        self._records, self._people, self.reading = records, people, reading
        self.rules = [
            rule
            for key, limit in reading.schema.quota.items()
            for rule in for_every_place(key, limit, records, "the quota")
        ]
        self._columns = {folded(header): text for header, text in reading.schema.categories.items()}

    def speaks_of(self, header: str, where: str) -> tuple[str, str | None] | None:
        """The people's column that a column beside the places goes by, and any one value of it."""
        if folded(header) in self._columns:
            return column_named(self._columns[folded(header)], self._records, where)
        records = self._records
        others = [x for c, x in enumerate(records.headers) if c not in (*records.names, *records.identities)]
        likely = sorted(others, key=lambda other: not CATEGORY.search(other))[:_MOST_OFFERED]
        answers = [ReadingAnswer(f"It goes by {other}", {"categories": {header: other}}) for other in likely]
        ignore = ReadingAnswer.role("ignore", f"right:{header}")
        self.reading.ask("which-category", where, [*answers, ignore], header=header)
        return None

    def state(self, role: str, about: tuple[str, str | None], place: Name, text: str, where: str) -> None:
        if folded(text) in EVERYONE:
            return
        if role in QUOTA_ROLES:
            text = str(count(without_unit(text), where, "the quota", 0))
        elif DATE.fullmatch(text):
            raise fault("range-became-date", where, text=text)
        elif role != "admits":
            if (number := number_in(text)) is None:
                raise fault("admission-unclear", where, text=text)
            text = f"{number:g}"
        self.rules.append(ByColumn(role, about[0], text, place, about[1]))

    def tell(self) -> None:
        """Of what these rules do that their author may not expect."""
        for column in dict.fromkeys(rule.column for rule in self.rules):
            members, mine = Category(self._records, column, self._people).members, self._of(column)
            admissions = [_admitted(x) for x in mine if x.role in ADMISSION_ROLES]
            by_number = any(each.ranges for each in admissions)
            unclear = [x for x in members if not x or (by_number and number_in(x) is None)]
            unclear = [x for x in unclear if not all(each.has(x) for each in admissions)]
            if people := [a for value in unclear for a in members[value]]:
                self.reading.note("not-admitted-unknown", column=column, names=people)
            if shut := [
                x.at for x in mine if x.role in ADMISSION_ROLES and not any(map(_admitted(x).has, members))
            ]:
                self.reading.note("admits-nobody", column=column, names=shut)
            if members.get("") and len(admissions) < len(mine):
                self.reading.note("in-no-quota", column=column, names=members[""])
            named = [*(x for each in admissions for x in each.others), *(x.value for x in mine if x.value)]
            known = [admitted(value).values for value in members]
            if strange := [*dict.fromkeys(x for x in named if not any(compact(x) in each for each in known))]:
                self.reading.note("nobody-has-value", column=column, values=strange)

    def _of(self, column: str) -> list[ByColumn]:
        return [rule for rule in self.rules if rule.column == column]
