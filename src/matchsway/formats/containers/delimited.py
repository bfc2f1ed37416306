"""CSV with commas, semicolons or tabs."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from matchsway.formats import limits
from matchsway.formats.asking import fault
from matchsway.formats.containers.table import SAMPLE, Table, clean
from matchsway.formats.reading import Reading
from matchsway.support.errors import InputError


def read_table(text: str, source: str, reading: Reading, delimiters: str = "\t;,|") -> Table:
    csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))
    if declared := re.match(r'"?sep=([^\s"]|\t)"?\n', text):  # Excel's own hint
        return clean(source, _rows(text[declared.end() :], declared[1], source), reading)
    sample = text[:1_000_000]
    return clean(source, _rows(text, max(delimiters, key=lambda mark: _fit(sample, mark)), source), reading)


def _rows(text: str, delimiter: str, source: str) -> Iterator[list[str]]:
    # A space between a quote and a delimiter is a slip of the hand, which the strict reader would refuse.
    mark = re.escape(delimiter)
    if '" ' in text or ' "' in text:
        field = rf'(?<![^{mark}\n]) *+("(?:[^"]++|"")*+") *+(?![^{mark}\n])'
        text = re.sub(field, r"\1", text)
    number = 0
    try:
        for row in csv.reader(io.StringIO(text), delimiter=delimiter, strict=True):
            number += 1
            yield row
    except csv.Error:
        raise fault("quote-not-closed", f"{source}, row {number + 1}") from None


def _fit(sample: str, delimiter: str) -> tuple[int, bool, float, int]:
    """The right delimiter splits the most rows, and evenly. It also comes first: a ranking in one cell
    has separators of its own, but they follow the name."""
    if delimiter not in sample:
        return 0, False, 0, 0
    rows: list[list[str]] = []
    with suppress(InputError):
        rows.extend(islice(_rows(sample, delimiter, ""), SAMPLE))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    split = widths.total()
    return split, delimiter == "\t", max(widths.values(), default=0), -sample.index(delimiter)
