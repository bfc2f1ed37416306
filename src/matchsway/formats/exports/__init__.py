"""The exports of well-known forms. Each is an ordinary table, and recognising it only fills in what a user
could have stated: where the header is, what the numbers are, and which columns do not count.

Google Forms and Microsoft Forms need nothing here: their choice columns, grids and rankings are layouts.
"""

from __future__ import annotations

from dataclasses import replace

from matchsway.formats.containers.table import Table
from matchsway.formats.exports import moodle, qualtrics, surveymonkey
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Part

EXPORTS = {"qualtrics": qualtrics, "moodle": moodle, "surveymonkey": surveymonkey}
_MOST_HEADERS = 3  # rows of an export
_MOST_TITLES = 3  # rows of several cells that the organiser may have put above it


def _top(table: Table, export: str) -> int | None:
    tops = range(table.lone_cells, min(table.lone_cells + _MOST_TITLES + 1, len(table) - 1))
    return next(
        (top for top in tops if EXPORTS[export].fits(table.only(slice(top, top + _MOST_HEADERS)))), None
    )


def presumed(table: Table, stated: Part) -> Part:
    """With what the form says of itself, if it is a known one. Whatever the user has stated comes first."""
    for name, export in EXPORTS.items():
        if (top := _top(table, name)) is not None:
            own: Part = export.presumed(table.below(top))
            options = {x: getattr(stated, x) or getattr(own, x) for x in ("layout", "header", "numbers")}
            return replace(stated, export=name, columns={**own.columns, **stated.columns}, **options)
    return stated


def tidied(table: Table, part: Part, reading: Reading) -> Table:
    """With one header, and without the rows that the form itself marks as no answer."""
    if part.export is None or (top := _top(table, part.export)) is None:
        return table
    table.report_titles(top, reading)
    tidy: Table = EXPORTS[part.export].tidied(table.below(top), part, reading)
    return tidy
