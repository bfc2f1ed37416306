"""Columns that have no effect, though whoever filled them in may have expected one. Each gets a notice."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from matchsway.formats.layouts.draft import Beside, Draft
from matchsway.formats.layouts.ranking_text import split_ranking
from matchsway.formats.layouts.sides import Drafts
from matchsway.formats.reading import Reading
from matchsway.formats.rules.headers import NO, YES, limit_named
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import is_blank, limits_in, number, without_unit
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import (
    ADMISSION,
    APART,
    AVAILABLE,
    CHOICE,
    PAST,
    REMARK,
    RULE,
    SUPERVISOR,
    VETO,
    WITH,
    WITHDRAWN,
    is_lasting,
    is_unrelated,
    says,
    says_only,
)
from matchsway.market.messages import Message
from matchsway.market.names import Side, opposite
from matchsway.support.wording import quoted

_MOST_STATES = 7  # different marks in one column
_LONGEST_MARK = 20  # letters; longer texts are remarks
_NOT_USED = "not used"


class Content:
    """What the first cells of one column hold. Detection judges its role by the same signs."""

    def __init__(
        self, column: Beside, draft: Draft, side: Side, drafts: Drafts, known: Mapping[Side, Directory]
    ) -> None:
        self.column, self.draft, self.side, self.drafts, self.known = column, draft, side, drafts, known
        self.cells = [text for text in column.sample if not is_blank(text)]
        self.called = quoted(column.header) if column.headed and draft.part != "key" else f"this {draft.part}"

    @cached_property
    def amounts(self) -> list[float]:
        """Empty unless the cells are mostly numbers."""
        found = [number(without_unit(text)) or 0 for text in self.cells if are_amounts([text])]
        return found if 2 * len(found) > len(self.cells) else []

    @property
    def is_numbering(self) -> bool:
        """Whether its numbers are no amounts: they count the rows, or are rooms or the like."""
        counts_rows = len(self.amounts) > 1 and all(b == a + 1 for a, b in pairwise(self.amounts))
        return is_unrelated(self.column.header) or (counts_rows and self.column.looks == "leading")

    @cached_property
    def hits(self) -> int:
        """The cells that name an agent of the other side."""
        known = self.known[opposite(self.side)]
        names = ([name for tie in split_ranking(text[:2000], known) for name in tie] for text in self.cells)
        return sum(any(name in known for name in cell) for cell in names)

    @property
    def states_a_rule(self) -> bool:
        header = self.column.header
        is_total = says(SUPERVISOR, header) and limit_named(header) and self.amounts
        is_rivalry = says(APART, header) and says(WITH, header)
        return (
            says(RULE, header) or is_rivalry or bool(is_total) or self._names_peers or self._says_who_may_come
        )

    @property
    def _names_peers(self) -> bool:
        """Whether the cells name other agents of the same side, as under "Work with"."""
        mine, theirs = self.known[self.side], self.known[opposite(self.side)]
        named = sum(text in mine and text not in theirs and number(text) is None for text in self.cells)
        if not self.column.sides or 2 * named < len(self.cells):
            return False
        return any(
            value[0] and folded(name[0]) != folded(value[0]) for name, value in self.column.facts(self.side)
        )

    @property
    def _says_who_may_come(self) -> bool:
        """Beside a place: by its header, or by having the values of a column such as the people's class."""
        header = self.column.header
        if self.column.sides[:1] != ("right",) or says(REMARK, header) or says(PAST, header):
            return False
        if says(ADMISSION, header):
            return True
        if self.amounts or self.hits:
            return False
        of_people = (x for x in self.drafts.left.beside if "left" in x.sides and x is not self.column)
        facts = (x for x in of_people if is_lasting(x.header) or folded(x.header) in folded(header))
        theirs = {folded(text) for column in facts for text in column.sample}
        mine = (map(folded, re.split("[,;/|]", text)) for text in self.cells)
        return 2 * sum(not theirs.isdisjoint(pieces) for pieces in mine) > len(self.cells)

    def is_idle_veto(self, reading: Reading) -> bool:
        """Whether it refuses only those who are not listed anyway."""
        draft, header = self.draft, self.column.header
        if (
            not (self.hits and says(VETO, header))
            or says(CHOICE, header)
            or not draft.ranks
            or reading.schema.part(self.side).unlisted
        ):
            return False
        known, owners = self.known[opposite(self.side)], [head.name[0] for head in draft.heads]
        names, owner, *_ = draft.entries
        listed = set(zip(map(owners.__getitem__, owner.tolist()), names.each(folded, object), strict=True))
        facts = self.column.facts(self.side)
        return listed.isdisjoint(
            (name[0], folded(text))
            for name, value in facts
            for tie in split_ranking(value[0], known)
            for text in tie
        )


def are_amounts(cells: Sequence[str]) -> bool:
    """Whether they are mostly numbers, perhaps with a unit. "Choice 2" is none."""
    bare = map(without_unit, cells)
    numbers = sum(number(text) is not None and text[0] in "0123456789-+.\u2212" for text in bare)
    return 2 * numbers > len(cells)


def caution(content: Content, reading: Reading) -> str:
    """For an unused column. Returns what it was taken for, in words."""
    column, draft, where = content.column, content.draft, content.column.where
    if content.states_a_rule:
        reading.note("rule-not-applied", where, header=column.header)
        return "a rule, not applied"
    if content.amounts:
        if not content.is_numbering:
            reading.note("numbers-unused", where, called=content.called)
    elif not column.sides and draft.part == "key":
        pass
    elif content.is_idle_veto(reading):
        return Message("idle-veto")
    elif content.hits:
        reading.note("names-unused", where, called=content.called, side=opposite(content.side))
    elif not _about_marks(column, draft.source, reading) and not column.headed and draft.ranks:
        reading.note("unheaded-unused", where, part=draft.part)
    elif not draft.ranks and 2 * sum(" > " in text for text in content.cells) > len(content.cells):
        reading.note("lists-of-strangers", where, called=content.called, side=opposite(content.side))
    return _NOT_USED


def _about_marks(column: Beside, source: str, reading: Reading) -> bool:
    """Whether there was anything to say."""
    header, marks = column.header, [text for text in column.sample if len(text) <= _LONGEST_MARK]
    if not marks or not column.sides:
        return False
    about, gone = column.sides[0], set(map(folded, reading.schema.cancelled))
    if says(VETO, header) and "[" in header and all(folded(text) in YES | NO for text in marks):
        reading.note("veto-not-applied", source, header=header.partition("[")[0].strip())
        return True
    if about == "right" and 2 * sum(limits_in(text) is not None for text in marks) > len(column.sample):
        reading.note("ranges-unused", source, header=header)
        return True
    facts = column.facts(about) if len(set(marks)) <= _MOST_STATES else []
    if out := [
        name for (name, _, _), (text, _, _) in facts if _rules_out(header, text) and folded(name) not in gone
    ]:
        code = "marks-people" if about == "left" else "marks-places"
        reading.note(code, source, header=header, names=out)
    return bool(out)


def _rules_out(header: str, text: str) -> bool:
    """Only a bare word does. "Available on Fridays" and "Parking available" are about something else."""
    if says(WITHDRAWN, header) and says_only(header, WITHDRAWN):
        return folded(text) in YES
    if says(AVAILABLE, header) and says_only(header.lower().replace("this year", ""), AVAILABLE):
        return folded(text) in NO
    return bool(WITHDRAWN.fullmatch(text)) or folded(text) in ("closed", "not running", "not offered")
