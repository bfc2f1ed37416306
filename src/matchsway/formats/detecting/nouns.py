"""Finds what the files call each side's agents."""

from __future__ import annotations

import os
from collections.abc import Iterator

from matchsway.formats.layouts.draft import Draft
from matchsway.formats.layouts.sides import Drafts
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import IDENTITY_ROLES, Schema
from matchsway.formats.words.vocabulary import nouns_in, role
from matchsway.market.names import SIDES, Side


def with_nouns(drafts: Drafts, reading: Reading) -> Reading:
    """Those that the user gave come first. Two sides that seem to have one noun have none."""
    left, right = (next(_suggested(side, drafts, reading.schema), None) for side in SIDES)
    given = reading.schema.given_nouns
    taken = {left if left == right else None, *(noun.one.casefold() for noun in given)}
    for side, noun, word in zip(SIDES, given, (left, right), strict=True):
        reading = reading if noun.given or word in taken else reading.deciding(side, nouns=word)
    return reading


def _suggested(side: Side, drafts: Drafts, schema: Schema) -> Iterator[str]:
    """The surest first. Only the agents' own header can give them a noun that is usual for the other side."""
    mine, theirs = (drafts.left, drafts.right) if side == "left" else (drafts.right, drafts.left)
    yield from _in_corner(mine, not mine.across) or _in_corner(theirs, theirs.across)
    for draft in (mine, *(x.draft for x in drafts.capacities if side == "right")):
        for header in (x.header for x in draft.used if x.said == "name" and not draft.corner):
            yield from nouns_in(header)[:1]
    part = schema.part(side)
    choices = [x.header for x in theirs.used if x.said != "name" and not theirs.corner]
    file = part.sheets or (os.path.basename(mine.source) if mine.source != theirs.source else "")
    for text in (part.key or "", *choices[:3], file, *part.named(*IDENTITY_ROLES)):
        yield from (noun for noun in nouns_in(text) if role(noun) == side)


def _in_corner(draft: Draft, of_rows: bool) -> list[str]:
    """A table's corner names its rows, and then perhaps its columns."""
    nouns = nouns_in(draft.corner)
    return nouns[:1] if of_rows else nouns[1:2]
