"""A file that was dropped in, and where it goes among those before it. It is kept as bytes."""

from __future__ import annotations

import io
import os
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from matchsway.formats.containers.decoding import PathLike, read_bytes
from matchsway.formats.containers.sources import Book, open_bytes
from matchsway.formats.containers.table import Table
from matchsway.formats.containers.workbooks import OLD_EXCEL, ZIP
from matchsway.formats.detecting.holders import Sample, holders_of
from matchsway.formats.reading import Reading
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

HOLDS = {
    "left": "those who choose, or everything",
    "right": "what they choose from",
    "capacities": "only the numbers of places",
    "supervisors": "the supervisors' limits",
    "nothing": "nothing that is needed",
}
_HEAD_BYTES, _LARGEST_BOOK, _MOST_SHEETS = 100_000, 5_000_000, 6


class File(NamedTuple):
    name: str
    data: bytes
    holds: str = "nothing"

    @classmethod
    def at(cls, path: PathLike, holds: str = "nothing") -> File:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"expected the path of a file, not {quoted(path)}")
        return cls(os.path.basename(path), read_bytes(path), holds)

    def opened(self) -> io.BytesIO:
        stream = io.BytesIO(self.data)
        stream.name = self.name
        return stream

    def sample(self) -> Sample:
        return Sample(self.name, next(iter(self.corners()), None))

    def corners(self, encoding: str | None = None) -> Sequence[Table]:
        """The top of each table in it. None is found in JSON, in text, or in a large workbook."""
        if self.data.startswith((ZIP, OLD_EXCEL)):
            return _tables(self.name, self.data, encoding) if len(self.data) <= _LARGEST_BOOK else ()
        end = len(self.data) if len(self.data) <= _HEAD_BYTES else self.data.find(b"\n", _HEAD_BYTES)
        wide = self.data.startswith(b"\xfe\xff")  # in UTF-16 of this order, a line end starts a byte earlier
        return _tables(self.name, self.data[: max(end - wide, 0)], encoding)


@lru_cache(maxsize=8)
def _tables(name: str, data: bytes, encoding: str | None) -> Sequence[Table]:
    with suppress(InputError):  # the reader will say why
        reading = Reading.of(encoding=encoding)
        document = open_bytes(data, name, reading)
        if isinstance(document, Book):
            return [document.sheet(sheet, reading) for sheet in document.with_data[:_MOST_SHEETS]]
        if isinstance(document, Table):
            return [document]
    return ()


def with_parts(files: Sequence[File]) -> list[File]:
    """Each with what it seems to hold."""
    parts = holders_of([file.sample() for file in files])
    return [file._replace(holds=part or "nothing") for file, part in zip(files, parts, strict=True)]


def joined(old: Sequence[File], new: Sequence[File]) -> list[File]:
    """A newer file takes the place of the one with its name, or else of the one whose content it is like."""
    files, unknown = list(old), []
    for file in new:
        earlier = [each for each in old if each in files]
        if replaced := next((x for x in earlier if x.name == file.name), None) or _copied_by(file, earlier):
            files[files.index(replaced)] = file._replace(holds=replaced.holds)
        else:
            unknown.append(file)
    if unknown and len(files) == 1:  # a lone file was taken for everything, whatever it holds
        return with_parts([*files, *unknown])
    for file in unknown:
        part = _part_among(files, file)
        is_further = part == "left" and any(
            file.sample().continues(x.sample()) for x in files if x.holds == part
        )
        files = [*(each for each in files if each.holds != part or is_further), file._replace(holds=part)]
    return files


def _copied_by(new: File, earlier: Sequence[File]) -> File | None:
    """Of several exports of one form, such as one for each class, it is the one whose rows it has."""
    if (sample := new.sample()).table is None:
        kind = os.path.splitext(new.name)[1]
        lefts = (x for x in earlier if x.holds == "left" and not x.corners())
        return next((x for x in lefts if os.path.splitext(x.name)[1] == kind), None)
    alike = {x: theirs.shares_rows(sample) for x in earlier if (theirs := x.sample()).is_like(sample)}
    best = max(alike, key=alike.__getitem__, default=None)
    return best if best and (alike[best] or sum(x.holds == best.holds for x in earlier) == 1) else None


def _part_among(files: Sequence[File], new: File) -> str:
    sample, lefts = new.sample(), [x.sample() for x in files if x.holds == "left"]
    if not lefts or sample.continues(lefts[0]):
        return "left"
    left, others = lefts[0], [x.sample() for x in files if x.holds != "left"]
    chooses = sample.choosing(others)[0] >= min(left.choosing(others)[0], 2)
    return "left" if chooses and not left.lists(sample) else sample.part_beside(left, others)
