"""Opens whatever was passed, and tells by its content what kind of thing it is."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from matchsway.formats.asking import fault
from matchsway.formats.containers.decoding import decode, read_bytes, read_stream
from matchsway.formats.containers.delimited import read_table
from matchsway.formats.containers.frames import is_frame, read_frame
from matchsway.formats.containers.sizes import check_size
from matchsway.formats.containers.stacking import can_stack, stacked
from matchsway.formats.containers.structured import parse_json, parse_yaml
from matchsway.formats.containers.table import Table
from matchsway.formats.containers.workbooks import OLD_EXCEL, ZIP, read_sheets
from matchsway.formats.reading import Reading
from matchsway.formats.words.vocabulary import is_guidance
from matchsway.support.errors import InputError
from matchsway.support.wording import closest


class Data(NamedTuple):
    """JSON, YAML or a caller's dictionary."""

    source: str
    value: Any
    kind: str


class Lines(NamedTuple):
    """Colon text or Glasgow text."""

    source: str
    text: str


class Votes(NamedTuple):
    """A file of PrefLib."""

    source: str
    text: str


class Book(NamedTuple):
    source: str
    sheets: dict[str, Callable[[Reading], Table]]

    def sheet(self, name: str, reading: Reading) -> Table:
        """Several with one header are read as one table, if their names are joined by plus signs."""
        if name not in self.sheets and set(parts := self.parts(name)) <= set(self.sheets):
            return stacked(self.source_of(name), {x: self.sheets[x](reading) for x in parts}, reading)
        if name not in self.sheets:
            raise fault("no-such-sheet", self.source, name=name, meant=closest(name, self.sheets, 0.4))
        return self.sheets[name](reading)

    def parts(self, name: str) -> list[str]:
        return [name] if name in self.sheets else name.split("+")

    def alike(self, reading: Reading, names: Sequence[str]) -> list[str]:
        """Those of these sheets that could be joined to the first, such as one for each class."""
        tables = {}
        for name in (name for name in names if "+" not in name and "," not in name):
            with suppress(InputError):
                tables[name] = self.sheet(name, reading.trial())
        return [name for name in tables if names[0] in tables and can_stack(tables[names[0]], tables[name])]

    @property
    def with_data(self) -> list[str]:
        """The sheets other than a "Read me", unless there are no others."""
        return [name for name in self.sheets if not is_guidance(name)] or list(self.sheets)

    def source_of(self, sheet: str) -> str:
        return f"{self.source}, sheet {sheet}"


Document = Data | Lines | Votes | Book | Table
PREFLIB = (".soc", ".soi", ".toc", ".toi", ".cat")


class Documents(NamedTuple):
    """The sources of one market. The `left` may hold both sides."""

    left: Document
    right: Document | None = None
    capacities: Document | None = None
    supervisors: Document | None = None


def open_source(given: Any, label: str, reading: Reading, sides: int = 2) -> Document:
    """`label` stands for the source in messages if it is not a file. It may hold this many `sides`."""
    if is_frame(given):
        return _filled(read_frame(given, label, reading))
    if isinstance(given, list | tuple) and given:
        return _joined([open_source(each, label, reading, sides) for each in given], reading)
    if isinstance(given, Mapping):
        return Data(label, given, "dictionary")
    if isinstance(given, io.BufferedIOBase):
        source = str(getattr(given, "name", label))
        return open_bytes(read_stream(given, source), source, reading, sides)
    if not isinstance(given, str | os.PathLike):
        raise fault("no-source", label=label, given=given)
    return open_bytes(read_bytes(given), str(given), reading, sides)


def _joined(documents: Sequence[Document], reading: Reading) -> Document:
    """Several exports of one form, such as one for each class."""
    if len(documents) == 1:
        return documents[0]
    tables: dict[str, Table] = {}
    for number, document in enumerate(documents, 1):
        if isinstance(document, Book) and len(document.with_data) == 1:
            table = document.sheet(document.with_data[0], reading)
        elif isinstance(document, Table):
            table = document
        else:
            raise fault("join-only-tables", document.source)
        name = os.path.basename(document.source)
        tables[f"{name} ({number})" if name in tables else name] = table
    return stacked(" + ".join(tables), tables, reading, "File")


def open_bytes(data: bytes, source: str, reading: Reading, sides: int = 2) -> Document:
    if data.startswith((ZIP, OLD_EXCEL)):
        book = Book(source, read_sheets(data, source, reading))
        if not book.sheets:
            raise fault("empty", source=source)
        return book
    text, suffix = decode(data, source, reading), os.path.splitext(source)[1].lower()
    check_size(text, source, sides)
    head = text[:100_000]
    if suffix in (".yaml", ".yml") or re.match(r"\s*---\n", head):
        return Data(source, parse_yaml(text, source, reading), "YAML")
    if suffix == ".json" or (suffix != ".csv" and re.match(r'\s*(\{|\[\s*[\[{"\]])', head)):
        return Data(source, parse_json(text, source, reading), "JSON")
    if suffix in PREFLIB or re.search(r"^# (DATA TYPE: [st]o[ci]|ALTERNATIVE NAME 1:)", head, re.MULTILINE):
        return Votes(source, text)
    lines = [line for line in map(str.strip, head.split("\n")) if line and not line.startswith("#")]
    if suffix not in (".csv", ".tsv") and lines:
        if re.search(r"^(left|right):[ \t]*\n[ \t]+\S.*:", head, re.MULTILINE):
            return Data(source, parse_yaml(text, source, reading), "YAML")
        named = sum(bool(re.match(r"[^:\t;]*:(?!\d\d\b[:, \t;])", line)) for line in lines)
        if 2 * named > len(lines) or re.fullmatch(r"0|\d+\s+\d+", lines[0]):
            return Lines(source, text)
    return _filled(read_table(text, source, reading))


def _filled(table: Table) -> Table:
    if not len(table):
        raise fault("empty", source=table.source)
    return table
