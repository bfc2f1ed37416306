"""Columns of text that have no role, but that whoever filled them in may have expected to count."""

from __future__ import annotations

from collections.abc import Collection

from matchsway.formats.layouts.draft import Beside
from matchsway.formats.rules.headers import NO, YES
from matchsway.formats.words.numbers import limits_in
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import AVAILABLE, VETO, WITHDRAWN, says, says_only
from matchsway.support.wording import listing, quoted

_MOST_STATES = 7  # different marks in one column
_LONGEST_MARK = 20  # letters; longer texts are remarks


def about_unused(column: Beside, cancelled: Collection[str]) -> str | None:
    header, marks = column.header, [text for text in column.sample if len(text) <= _LONGEST_MARK]
    if not marks or not column.sides:
        return None
    about = column.sides[0]
    if says(VETO, header) and "[" in header and all(folded(text) in YES | NO for text in marks):
        return f"{quoted(header.partition('[')[0].strip())} looks like a veto, which was not applied"
    if about == "right" and 2 * sum(limits_in(text) is not None for text in marks) > len(column.sample):
        return f"the ranges in {quoted(header)} were not used"
    if len(set(marks)) > _MOST_STATES:
        return None
    gone = set(map(folded, cancelled))
    out = [name for (name, _, _), (text, _, _) in column.facts(about) if _rules_out(header, text)]
    if out := [quoted(name) for name in out if folded(name) not in gone]:
        rule = "whoever has a row takes part" if about == "left" else "to close one, give it 0 places"
        return f"{quoted(header)} marks {listing(out)}, but was not used: {rule}"
    return None


def _rules_out(header: str, text: str) -> bool:
    """Only a bare word does. "Available on Fridays" and "Parking available" are about something else."""
    if says(WITHDRAWN, header) and says_only(header, WITHDRAWN):
        return folded(text) in YES
    if says(AVAILABLE, header) and says_only(header.lower().replace("this year", ""), AVAILABLE):
        return folded(text) in NO
    return bool(WITHDRAWN.fullmatch(text)) or folded(text) in ("closed", "not running", "not offered")
