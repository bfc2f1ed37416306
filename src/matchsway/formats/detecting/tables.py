"""All the ways in which a table could be one side."""

from __future__ import annotations

from collections.abc import Iterator

from matchsway.formats import exports
from matchsway.formats.containers.table import SAMPLE, Table
from matchsway.formats.detecting import choices, long_rows, matrix, names_only, timetables
from matchsway.formats.detecting.candidates import Candidate, Readings
from matchsway.formats.layouts.preparing import prepared
from matchsway.formats.layouts.reshaping import MINIMUMS
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Holder
from matchsway.formats.words.numbers import number
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import CAPACITY, LABEL, MINIMUM, NAME_PART, SOMEONE_ELSE, says
from matchsway.market.messages import Message
from matchsway.market.names import Side


def looked_at(raw: Table, holder: Holder, reading: Reading) -> tuple[Table, Reading]:
    """The table as reading will prepare it, and what it says of itself."""
    reading = reading.by(holder, exports.presumed(raw, reading.schema.part(holder)))
    table = prepared(raw, holder, reading.trial())
    if MINIMUMS in table.added:  # "Min-Max" would be taken for a minimum
        header = table.row(table.lone_cells)
        both = [x for x in header if says(CAPACITY, x) and says(MINIMUM, x) and not reading.told(x, holder)]
        reading = reading.by(holder, reading.schema.part(holder).giving(dict.fromkeys(both, "capacity")))
    return table, timetables.in_header(table, holder, reading)


def reshapings(raw: Table, side: Side, reading: Reading) -> Iterator[tuple[Table, Reading]]:
    """Other ways to part it into cells. Names may have spaces too, so only the other side can tell."""
    if raw.width == 1 and any(" " in row[0] for row in raw.top_rows):
        reading = reading.deciding(side, spaced=True)
        yield (table := prepared(raw, side, reading.trial())), reading
    else:
        table = prepared(raw, side, reading.trial())
    if _lacks_a_corner(table):
        yield prepared(raw, side, (shifted := reading.deciding(side, cornerless=True)).trial()), shifted


def _lacks_a_corner(table: Table) -> bool:
    """Whether the header is one cell shorter than rows of a name and numbers."""
    header, *rows = table.below(table.lone_cells).top_rows
    is_short = rows and len(header) == table.width - 1 > 1 and all(header) and not says(LABEL, header[0])
    is_numeric = all(number(text) is not None for row in rows for text in row[1:] if text)
    return bool(is_short) and is_numeric and 2 * sum(len(row) == table.width for row in rows) > len(rows)


def of_source(raw: Table, side: Side, reading: Reading) -> Readings:
    table, reading = looked_at(raw, side, reading)
    found = readings(table, side, reading)

    def unusual() -> list[Candidate]:
        others = (readings(other, side, its) for other, its in reshapings(raw, side, reading))
        return [
            x._replace(source=raw)
            for x in (*found.unusual(), *(x for each in others for x in (*each.usual, *each.unusual())))
        ]

    return Readings(raw.source, [x._replace(source=raw) for x in found.usual], unusual, found.failure)


def readings(table: Table, side: Side, reading: Reading) -> Readings:
    """Of a table that is prepared."""
    schema = reading.schema
    layout, rows, column = (part := schema.part(side)).layout, part.rows, part.name_column
    is_for_both = schema.left.layout == schema.right.layout  # then it is meant for a side that has lists

    def allowed(c: Candidate) -> bool:
        return (
            (layout in (None, c.layout) or (not c.ranks and is_for_both))
            and (rows is None or c.layout not in ("long", "table") or c.upright == (rows == side))
            and (column in (None, "none") or folded(c.column) == folded(column or ""))
        )

    def usual(reading: Reading) -> list[Candidate]:
        found = list(long_rows.candidates(table, side, reading))
        if layout or len(table) < SAMPLE or all(c.evidence < long_rows.CERTAIN for c in found):
            found += [*matrix.candidates(table, side, reading), *choices.candidates(table, side, reading)]
        return found

    def unusual() -> list[Candidate]:
        found = list(names_only.candidates(table, side, reading))
        found += choices.lists_down(table, side, reading) if table.headed is None and not part.spaced else ()
        if len(parts := _name_parts(table)) > 1 and not schema.states_a_name:
            whole_names = reading.by(
                side, part.giving(dict.fromkeys(parts, "name"))
            )  # as others may list them
            found += [c._replace(evidence=-1) for c in usual(whole_names)]
        return list(filter(allowed, found))

    options = " with the options given" if layout or rows or column or schema.columns else ""
    failure = Message("no-lists", table.source, options=options)
    return Readings(table.source, list(filter(allowed, usual(reading))), unusual, failure)


def _name_parts(table: Table) -> list[str]:
    header = table.below(table.lone_cells).top_rows[0]
    return [text for text in header if says(NAME_PART, text) and not says(SOMEONE_ELSE, text)]
