"""All the ways in which a table could be one side."""

from __future__ import annotations

from matchsway.formats.containers.table import SAMPLE, Table
from matchsway.formats.layouts import choices, lists_down, long_rows, matrix, names_only, spaced
from matchsway.formats.layouts.draft import Candidate, Readings
from matchsway.formats.reading import Reading
from matchsway.formats.words.spelling import folded
from matchsway.formats.words.vocabulary import NAME_PART, SOMEONE_ELSE, says
from matchsway.market.names import Side


def readings(table: Table, side: Side, reading: Reading) -> Readings:
    layout, rows, column = (reading.option(name, side) for name in ("layout", "rows", "name_column"))

    def allowed(c: Candidate) -> bool:
        return (
            (layout in (None, c.layout) or not c.ranks)
            and (rows is None or c.layout not in ("long", "table") or c.upright == (rows == side))
            and (column in (None, "none") or folded(c.column) == folded(column))
        )

    def usual(table: Table, reading: Reading = reading) -> list[Candidate]:
        found = list(long_rows.candidates(table, side, reading))
        if layout or len(table) < SAMPLE or all(c.evidence < long_rows.CERTAIN for c in found):
            found += [*matrix.candidates(table, side, reading), *choices.candidates(table, side, reading)]
        return found

    def unusual() -> list[Candidate]:
        found = list(names_only.candidates(table, side, reading))
        for words in spaced.split(table, reading):
            found += [*usual(words), *names_only.candidates(words, side, reading)]
        found += lists_down.candidates(table, side, reading) if table.headed is None else ()
        if len(parts := _name_parts(table)) > 1 and not reading.stated("name"):
            whole_names = reading.trial()  # the other side may list them
            whole_names.presume(side, dict.fromkeys(parts, "name"))
            found += [c._replace(evidence=-1) for c in usual(table, whole_names)]
        return list(filter(allowed, found))

    options = " with the options given" if layout or rows or column or reading.columns else ""
    failure = f"{table.source}: found no names with preferences beside them{options}"
    return Readings(list(filter(allowed, usual(table))), unusual, failure)


def _name_parts(table: Table) -> list[str]:
    header = table.below(table.lone_cells).top_rows[0]
    return [text for text in header if says(NAME_PART, text) and not says(SOMEONE_ELSE, text)]
