"""Qualtrics: a row of codes, a row of questions, and in CSV a row of import ids. Metadata come first."""

from __future__ import annotations

import re

import numpy as np

from matchsway.formats.containers.table import SAMPLE, Table, cell
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Part

_METADATA = frozenset(
    {
        *("Status", "IPAddress", "Progress", "Duration (in seconds)", "Finished", "ResponseId"),
        *("LocationLatitude", "LocationLongitude", "DistributionChannel", "UserLanguage"),
    }
)


def _has_import_ids(table: Table) -> bool:
    """A column that the organiser has added has none."""
    cells = [text for text in table.row(2) if text] if len(table) > 2 else []
    return 2 * sum(text.startswith('{"ImportId"') for text in cells) > len(cells)


def fits(table: Table) -> bool:
    codes, questions = table.top_rows[:2]
    spaced = {(code, text) for code, text in zip(codes, questions, strict=False)}
    return _has_import_ids(table) or bool(
        spaced & {("StartDate", "Start Date"), ("ResponseId", "Response ID")}
    )


def presumed(table: Table) -> Part:
    codes, questions = table.row(0), table.row(1)
    ids = table.row(2) if _has_import_ids(table) else []
    ignored = [c for c, code in enumerate(codes) if _is_metadata(code, cell(questions, c), cell(ids, c))]
    return Part(
        header=str(table.row_numbers[1]), columns={cell(questions, c) or codes[c]: "ignore" for c in ignored}
    )


def _is_metadata(code: str, question: str, import_id: str) -> bool:
    """The author of a survey chooses the codes of its questions, so only the rows below tell."""
    if re.search("_DO(_|$)", code):  # the order in which the options were displayed
        return True
    if import_id:
        return '"QID' not in import_id and (code in _METADATA or code.startswith("Q_"))
    return code in _METADATA or (code.startswith("Q_") and question == code)


def _is_no_answer(status: str) -> bool:
    """As a number, the status is a sum of flags: 1 preview, 2 test, 4 imported, 8 spam and 16 offline."""
    if status.isdecimal() and len(status) < 3:
        return bool(int(status) & (1 | 2 | 8))
    return bool(re.search(r"\b(Preview|Survey Test|Spam)\b", status))


def tidied(table: Table, part: Part, reading: Reading) -> Table:
    codes, questions = table.row(0), table.row(1)
    for c in (c for c, code in enumerate(codes[:SAMPLE]) if code and not cell(questions, c)):
        # The organiser has added this column, and headed it in the first row.
        table = table.with_column(c, [codes[c], codes[c], *table.column(c, 2)])
    kept = np.ones(len(table), dtype=np.bool_)
    kept[2:3] = not _has_import_ids(table)
    if "Status" in codes and part.skip_rows != "none":
        for row in np.flatnonzero(table.coded_column(codes.index("Status")).each(_is_no_answer)).tolist():
            reading.skip("no-answer-by-status", table.source, table.spot(row))
            kept[row] = False
    if "Finished" in codes:
        finished = table.coded_column(codes.index("Finished"))
        if (unfinished := finished.each(lambda text: text.lower() in ("0", "false")) & kept).any():
            first = table.place(int(np.argmax(unfinished)))
            reading.note("unfinished", times=int(unfinished.sum()), first=first)
    return table.only(kept)
