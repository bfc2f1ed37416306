"""SurveyMonkey: a row of questions, each written once above its columns, and a row of their options."""

from __future__ import annotations

from itertools import zip_longest

from matchsway.formats.containers.table import Table, cell
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Part

_NUMBERS = ("respondentid", "collectorid")
_METADATA = (*_NUMBERS, "ipaddress")
_NO_OPTION = ("", "Response", "Open-Ended Response")  # below a question with one column


def _code(text: str) -> str:
    return text.replace(" ", "").lower()


def fits(table: Table) -> bool:
    """A sheet whose second header row has been deleted is an ordinary table."""
    questions, options = table.top_rows[:2]
    numbers = [c for c, text in enumerate(questions) if _code(text) in _NUMBERS]
    return len(numbers) == 2 and not any(cell(options, c).isdecimal() for c in numbers)


def presumed(table: Table) -> Part:
    ignored = {text: "ignore" for text in table.row(0) if _code(text) in _METADATA}
    return Part(header=str(table.row_numbers[1]), columns=ignored)


def tidied(table: Table, part: Part, reading: Reading) -> Table:
    """With one header row, in which a question's columns read like those of any other grid."""
    headers, question = [], ""
    for text, option in zip_longest(table.row(0), table.row(1), fillvalue=""):
        question = text or question
        alone = option in _NO_OPTION or not any(map(str.isalnum, option))
        headers.append(text if alone else f"{question} [{option}]")
    return table.below(1).with_first_row(headers)
