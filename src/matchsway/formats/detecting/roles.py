"""Gives a role to every column and key that the layout left over. One that could change the matching is
settled by its content, or becomes a question."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from matchsway.formats.asking import ReadingAnswer, roles
from matchsway.formats.assembling.accounts import key_for_user
from matchsway.formats.assembling.cautions import Content, are_amounts
from matchsway.formats.assembling.titles import capacities_in
from matchsway.formats.detecting.rule_columns import category_of, role_beside_people, role_beside_places
from matchsway.formats.layouts.draft import Beside, Draft, Looks
from matchsway.formats.layouts.sides import Drafts
from matchsway.formats.reading import Reading
from matchsway.formats.rules.headers import recognised
from matchsway.formats.schema.schema import CATEGORY_ROLES, IN_DOUBT, MASTER_ROLES, Holder, side_of
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.identities import is_identity
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import (
    CHOICE,
    FALLBACK,
    FAVOURITE,
    LABEL,
    OUTCOME,
    PAST,
    RULE,
    VETO,
    only_says_capacity,
    says,
)
from matchsway.market.names import Side, opposite


def with_roles(
    drafts: Drafts,
    looks: Mapping[Holder, Mapping[str, Looks]],
    known: dict[Side, Directory],
    reading: Reading,
) -> Reading:
    judge = _Judge(drafts, looks, known, reading)
    for holder, draft in drafts.all:
        part = reading.schema.part(holder)
        reading = reading.by(holder, replace(part, columns={**part.columns, **judge.roles(draft, holder)}))
    return Reading(replace(reading.schema, categories=judge.categories), reading.log)


class _Judge:
    def __init__(
        self,
        drafts: Drafts,
        looks: Mapping[Holder, Mapping[str, Looks]],
        known: dict[Side, Directory],
        reading: Reading,
    ) -> None:
        self.drafts, self.known, self.reading, self.schema = drafts, known, reading, reading.schema
        self.beside = {
            holder: [
                x._replace(looks=looks.get(holder, {}).get(x.key, x.looks))
                if x.looks in ("", "leading")
                else x
                for x in draft.beside
            ]
            for holder, draft in drafts.all
        }
        self.free = {
            holder: [x for x in some if self._told(x, holder) in (None, IN_DOUBT)]
            for holder, some in self.beside.items()
        }
        self.categories = dict(self.schema.categories)  # what each rule beside the places goes by
        self._rules = self._rule_columns() | self._columns_on_people()
        self._with_categories = replace(self.schema, categories=self.categories)
        self._seats = [x for holder, draft in drafts.all for x in self._capacity_columns(draft, holder)]
        titles = (
            capacities_in(x, draft, holder, known, True, reading.trial())
            for holder, draft in drafts.all
            for x in draft.titles
        )
        self.seated = bool(
            drafts.capacities or self._seats or drafts.left.seats or drafts.right.seats or any(titles)
        )

    def _told(self, column: Beside, holder: Holder) -> str | None:
        return self.reading.told(column.key, holder, column.header)

    def _rule_columns(self) -> dict[int, str]:
        """The roles of the columns that are recognised as rules, by their `id`."""
        free = [column for some in self.free.values() for column in some]
        found, is_stated = recognised(free), "supervisor" in self.schema.columns.values()
        # Where each supervisor has one right agent, a lone limit is that agent's capacity.
        naming = [column.sample for column, role in found if role == "supervisor"]
        alone = all(len(set(names)) == len(names) for names in naming) and not is_stated
        seats = [c for c in free if c.looks == "capacity" and not says(RULE, c.header)]
        return {
            id(column): role
            for column, role in found
            if not (alone and seats == [column]) and not (role == "supervisor" and is_stated)
        }

    def _columns_on_people(self) -> dict[int, str]:
        """The same, for the rules about who may be in a group."""
        found, stated = dict[int, str](), set(map(folded, self.categories))
        of_people = [x for x in self.beside["left"] if x.sides[:1] == ("left",) and x.looks != "time"]
        of_places = [
            (x, holder) for holder, some in self.beside.items() for x in some if x.sides[:1] == ("right",)
        ]
        for column in (x for x in of_people if self._told(x, "left") in (None, IN_DOUBT)):
            if role := role_beside_people(column, self.known):
                found[id(column)] = role
        drafts = self.drafts
        elsewhere = bool(drafts.left.seats or drafts.right.seats) or self.schema.default_capacity is not None
        elsewhere |= any(used.said == "capacity" for _, draft in drafts.all for used in draft.used)
        for column, holder in of_places:
            others = (x for x, where in of_places if x is not column and self._holds_seats(x, where))
            told, guess = (
                self._told(column, holder),
                role_beside_places(column, of_people, elsewhere or any(others)),
            )
            if guess and told in (None, IN_DOUBT):
                found[id(column)] = guess[0]
            elif told not in CATEGORY_ROLES:
                continue
            category = guess[1] if guess else category_of(column, of_people)
            if category and folded(column.header) not in stated:
                self.categories[column.header] = category
        return found

    def _holds_seats(self, column: Beside, holder: Holder) -> bool:
        return self._told(column, holder) == "capacity" or only_says_capacity(column.header)

    def _capacity_columns(self, draft: Draft, holder: Holder) -> list[Beside]:
        told = [c for c in self.beside[holder] if c.sample and self._told(c, holder) == "capacity"]
        if (told and draft.part != "key") or any(used.said == "capacity" for used in draft.used):
            return told
        free = [column for column in self.free[holder] if not self._is_rule(column, holder)]
        columns = [
            c for c in free if c.looks == "capacity" or ("right" in c.sides and only_says_capacity(c.header))
        ]
        columns = [c for c in columns if c.sample] or columns[:1]
        if told:  # records need not all use the same key
            taken = _with_a_value(told)
            return told + [c for c in columns if taken.isdisjoint(_with_a_value([c]))]
        if not columns and self.schema.capacity_column and holder != "left":
            self.reading.heed("capacity_column")
            return [
                c for c in free if c.sides == ("right",) and are_amounts(c.sample) and c.looks != "leading"
            ][:1]
        if len(columns) > 1:
            answers = [
                ReadingAnswer.role("capacity", key_for_user(c, holder, self.drafts), label=c.header)
                for c in columns
            ]
            self.reading.ask("second-capacities", columns[1].where, answers)
        return columns

    def _is_rule(self, column: Beside, holder: Holder) -> bool:
        """A minimum, say, or the total of a supervisor who has a column of their own."""
        if id(column) in self._rules and (
            self.schema.wants_rules or self._rules[id(column)] in CATEGORY_ROLES
        ):
            return True
        if says(RULE, column.header) or column.looks != "capacity":
            return says(RULE, column.header)
        beside = self.beside[holder]
        alone = sum(other.looks == "capacity" and not says(RULE, other.header) for other in beside) == 1
        return any(
            set() < _words(other.header) - {"name"} < _words(column.header)
            and not (alone and len(set(other.sample)) == len(other.sample))
            for other in beside
            if other.sample and other.looks != "capacity"
        )

    def roles(self, draft: Draft, holder: Holder) -> dict[str, str]:
        """Nothing for a column that is empty, so that it is asked about once it is not."""
        found, unclear = dict[str, str](), list[Beside]()
        for column in self.free[holder]:
            content = Content(column, draft, side_of(holder), self.drafts, self.known)
            if any(column is each for each in self._seats):
                found[column.key] = "capacity"
            elif content.cells and column.looks not in ("time", "side"):
                role = self._by_content(content, holder)
                unclear += [] if role else [column]
                found[column.key] = role or IN_DOUBT
            elif self._told(column, holder):
                found.setdefault(column.key, "unused")
        if unclear:
            self._ask_about_names(unclear, draft, holder)
        return found

    def _ask_about_names(self, columns: Sequence[Beside], draft: Draft, holder: Holder) -> None:
        headers = list(dict.fromkeys(key_for_user(column, holder, self.drafts) for column in columns))
        likely = {header: "veto" if says(VETO, header) else "choice" for header in headers}
        words = ", ".join(
            f"{header}: {ReadingAnswer.role(role).label.lower()}" for header, role in likely.items()
        )
        answers = [ReadingAnswer(words, {"columns": likely}), ReadingAnswer.role("ignore", *headers)]
        if "veto" not in likely.values():
            answers.append(ReadingAnswer.role("veto", *headers))
        self.reading.ask(
            "what-are-these-names", draft.source, answers, side=opposite(side_of(holder)), headers=headers
        )

    def _by_content(self, content: Content, holder: Holder) -> str | None:
        """None for a column of known names that may be choices."""
        column = content.column
        if role := self._rules.get(id(column)):
            return role
        if holder == "left" and is_identity(column, content.draft.typed is not None):
            return "contact"
        if holder == "left" and self._with_categories.rules_go_by(column.header):
            return "unused"
        may_be_seats = content.amounts and not self.seated and not says(RULE, column.header)
        if self._is_rule(column, holder) or (content.states_a_rule and not may_be_seats):
            return "unused"
        if content.amounts and not (says(CHOICE, column.header) and 2 * content.hits >= len(content.cells)):
            return self._numbers(content, holder)
        return self._texts(content, holder)

    def _texts(self, content: Content, holder: Holder) -> str | None:
        column, draft = content.column, content.draft
        is_past, mostly_names = _is_record_of_past(column.header), 2 * content.hits >= len(content.cells)
        if not column.sides and draft.part == "key":
            if mostly_names and not says(LABEL, column.header) and not is_past:
                return self._ask("neither-side", content, holder, ["ignore"])
            return "unused"
        settled = column.looks in ("leading", "early") or is_past
        # Reserve 1 and Reserve 2 count from 1, but the favourite comes before them.
        settled &= not (says(FAVOURITE, column.header) and any(says(FALLBACK, x.header) for x in draft.used))
        is_open = mostly_names and (says(VETO, column.header) or not settled)
        return None if is_open and not content.is_idle_veto(self.reading) else "unused"

    def _numbers(self, content: Content, holder: Holder) -> str:
        column, values = content.column, content.amounts
        if content.is_numbering:
            return "unused"
        whole = all(value >= 0 and value % 1 == 0 for value in values)
        possible = whole and min(values) <= max(len(self.known["left"].exact), 99) and set(values) != {1}
        # Where the options are numbered, any small number may be one of them.
        as_choices = ["choice"] * (
            content.draft.ranks and content.draft.typed is not None and content.hits == len(content.cells)
        )
        if "right" in column.sides[-1:] and possible and self._lacks_capacity(column, content.draft):
            if self.schema.capacity_column is None:
                return self._ask("may-be-capacities", content, holder, ["capacity", "ignore", *as_choices])
            self.reading.heed("capacity_column")
        elif column.sides and len(set(values)) > 1 and not self.drafts.sides[opposite(column.sides[0])].ranks:
            return self._ask(
                "may-be-priorities",
                content,
                holder,
                [*MASTER_ROLES, "ignore", *as_choices],
                other=opposite(column.sides[0]),
            )
        return "unused"

    def _lacks_capacity(self, column: Beside, draft: Draft) -> bool:
        """Whether some agent with a value here has none yet, as when one record misspells the key."""
        if not self.seated or draft.part != "key" or not self._seats:
            return not self.seated
        seated = _with_a_value(self._seats)
        return bool(seated) and not _with_a_value([column]) <= seated

    def _ask(self, code: str, content: Content, holder: Holder, possible: list[str], **values: object) -> str:
        answers = roles(key_for_user(content.column, holder, self.drafts), possible)
        self.reading.ask(code, content.column.where, answers, called=content.called, **values)
        return IN_DOUBT


def _with_a_value(columns: Sequence[Beside]) -> set[str]:
    """The right agents of whom any of these columns says something."""
    return {name[0] for column in columns for name, _ in column.facts("right")}


def _is_record_of_past(header: str) -> bool:
    return says(PAST, header) or (says(OUTCOME, header) and not says(CHOICE, header))


def _words(header: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]{2,}", header.lower()))
