"""Fills in a schema for some files. What they do not settle is left open, and asked about."""

from __future__ import annotations

from contextlib import suppress

from matchsway.formats.assembling.people import rows_add_up
from matchsway.formats.containers.sources import Book, Data, Documents
from matchsway.formats.detecting import supervisors, timetables
from matchsway.formats.detecting.names_only import check_first_line
from matchsway.formats.detecting.nouns import with_nouns
from matchsway.formats.detecting.numbers import with_numbers
from matchsway.formats.detecting.roles import with_roles
from matchsway.formats.detecting.sides import layouts_of
from matchsway.formats.detecting.table_doubts import check_other_grids
from matchsway.formats.layouts.ordering import put_in_order
from matchsway.formats.layouts.records import as_table
from matchsway.formats.layouts.sides import Drafts, drafted
from matchsway.formats.reading import Reading
from matchsway.formats.rules.sources import apart
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.vocabulary import SUPERVISOR
from matchsway.market.names import Side
from matchsway.support.errors import InputError


def detect(documents: Documents, reading: Reading) -> tuple[Reading, Drafts]:
    """Only the layouts can be told from a sample. For the rest the lists are drafted, as reading drafts
    them, and those drafts are handed on so that it need not be done twice."""
    reading = supervisors.with_sheet(documents, reading)
    sides, _ = apart(documents, reading.trial())
    reading, looks, _ = layouts_of(sides, reading)
    drafts = drafted(sides, reading)
    for side, draft in drafts.sides.items():
        reading = with_numbers(draft, side, reading)
        put_in_order(draft, side, reading)
        check_other_grids(draft, side, reading)
    check_first_line(drafts.right, drafts.left, "right", reading)
    known = _known(drafts, reading)
    reading = with_roles(drafts, looks, known, timetables.beside_lists(drafts, reading))
    for side, draft in drafts.sides.items():
        if reading.schema.part(side).repeats is None and rows_add_up(draft, side, reading):
            reading = reading.deciding(side, repeats="add")
    return _with_supervisors(documents, drafts, known, with_nouns(drafts, reading)), drafts


def _known(drafts: Drafts, reading: Reading) -> dict[Side, Directory]:
    """Everyone who has a row. Which rows are one person makes no difference to what a column is."""
    left, right = ([head.name[0] for head in draft.heads] for draft in (drafts.left, drafts.right))
    right += [seat.name for seats in drafts.capacities for seat in seats.rows] + [*reading.schema.cancelled]
    listed = set(drafts.left.entries.names.texts) if drafts.right.maybe else set()
    right += [text for text, _, _ in drafts.right.maybe if text in listed]
    return {"left": Directory(filter(None, left), "left"), "right": Directory(filter(None, right), "right")}


def _with_supervisors(
    documents: Documents, drafts: Drafts, known: dict[Side, Directory], reading: Reading
) -> Reading:
    source, sheet, book = (
        documents.supervisors,
        reading.schema.supervisors.sheets,
        documents.right or documents.left,
    )
    beside = (
        x for holder, draft in drafts.all for x in draft.beside if reading.told(x.key, holder) == "supervisor"
    )
    named = [value[0] for column in beside for _, value in column.facts("right")]
    if source is not None and not isinstance(source, Data):
        return supervisors.with_columns(as_table(source, SUPERVISOR, reading.trial()), known, named, reading)
    if source is None and sheet and isinstance(book, Book):
        # If the rules are not wanted yet, the schema is still to say how they would be read.
        with suppress(*([] if reading.schema.wants_rules else [InputError])):
            return supervisors.with_columns(book.sheet(sheet, reading.trial()), known, named, reading)
    return reading
