"""The columns of a name, on a side that nobody lists. A name never depends on who else is in the file."""

from __future__ import annotations

from matchsway.formats.containers.table import SAMPLE
from matchsway.formats.detecting.candidates import Decision
from matchsway.formats.layouts.columns import Columns
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import IN_DOUBT, LIST_ROLES
from matchsway.formats.words.identities import is_name_part
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import IDENTITY, NAME, SOMEONE_ELSE, only_says_label, says


def with_whole_names(decision: Decision, reading: Reading) -> Decision:
    columns, part = decision.columns, decision.part
    is_stated = part.name_column or reading.schema.states_a_name
    if columns is None or not columns.first or is_stated or part.rows not in (None, columns.holder):
        return decision
    if not (names := _parts(columns) or _instead_of_a_class(columns, reading)):
        return decision
    given_up = part.giving({columns.key(columns.name): IN_DOUBT})
    return decision._replace(part=given_up.giving({columns.key(c): "name" for c in names}))


def first_and_last(columns: Columns) -> list[int]:
    """Columns headed just "First" and "Last". They would be choices if one had what the other has."""
    headers = [text.lower() for text in columns.header[:SAMPLE]]
    found = [
        c
        for c, text in enumerate(headers)
        if text in ("first", "last") and c not in columns.given(*LIST_ROLES)
    ]
    if sorted(headers[c] for c in found) != ["first", "last"] or "second" in headers:
        return []
    one, other = ({*filter(None, columns.typed.sample(c, 1))} for c in found)
    return found if 2 * len(one & other) < len(one) else []


def _parts(columns: Columns) -> list[int]:
    """Such as First name and Last name, in the order of the columns. None, if one column has it whole."""
    every, bare = range(min(len(columns.header), SAMPLE)), first_and_last(columns)
    found = [
        c
        for c in every
        if (c in bare or is_name_part(columns.label(c)))
        and columns.roles.get(c, IN_DOUBT) in (IN_DOUBT, "name")
    ]
    parts = [c for c in found if any(columns.typed.sample(c, 1))]
    chosen, header = columns.name, columns.label(columns.name)
    if (
        says(NAME, header)
        and chosen not in parts
        and not says(IDENTITY, header)
        and not says(SOMEONE_ELSE, header)
    ):
        return []
    for whole in (c for c in parts if columns.label(c).strip().lower() == "name"):
        others = [c for c in parts if c != whole]
        if len(others) > 1 or any(_holds(columns, whole, c) for c in others):
            parts = [] if whole == chosen else others
    return parts if len(parts) > 1 and any(_is_filled(columns, c) for c in parts) else []


def _holds(columns: Columns, whole: int, part: int) -> bool:
    """Whether most of the names in one column have the other's in them."""
    pairs = [
        x for x in zip(columns.typed.sample(whole, 1), columns.typed.sample(part, 1), strict=True) if all(x)
    ]
    return 2 * sum(folded(short) in folded(long) for long, short in pairs) > len(pairs)


def _is_filled(columns: Columns, column: int) -> bool:
    """In long rows a name may be written only once."""
    cells = columns.typed.sample(column, 1)
    return columns.part.layout == "long" or column == columns.name or 2 * sum(map(bool, cells)) > len(cells)


def _instead_of_a_class(columns: Columns, reading: Reading) -> list[int]:
    """A labelled column, if the one that was taken has no label and a quarter of its cells come again."""
    table, header = columns.typed, columns.label(columns.name)
    if (
        columns.part.layout == "long"
        or says(IDENTITY, header)
        or is_name_part(header)
        or only_says_label(header)
    ):
        return []
    names = list(map(folded, table.column(columns.name, 1)))
    if 4 * len(set(names)) > 3 * len(names):
        return []
    free = (c for c in range(min(len(columns.header), SAMPLE)) if columns.roles.get(c, IN_DOUBT) == IN_DOUBT)
    labelled = [c for c in free if only_says_label(columns.label(c)) or says(IDENTITY, columns.label(c))]
    for c in sorted(labelled, key=lambda c: says(IDENTITY, columns.label(c))):
        pairs = {(name, folded(text)) for name, text in zip(names, table.column(c, 1), strict=True) if text}
        if len(pairs) > len({name for name, _ in pairs}) and not says(SOMEONE_ELSE, columns.label(c)):
            reading.note("names-from-other-column", table.source, header=header, other=columns.label(c))
            return [c]
    return []
