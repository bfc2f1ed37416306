"""From a path to bytes, and from bytes to text."""

from __future__ import annotations

import codecs
import io
import os
import re
from typing import TypeAlias

from matchsway.formats import limits
from matchsway.formats.asking import ReadingAnswer, fault, unsettled
from matchsway.formats.reading import Reading
from matchsway.support.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FILES = {  # by how they begin
    rb"%PDF-": "a PDF file",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|....ftyp(heic|avif)|II\*\x00|MM\x00\*": "a picture",
    rb"\{\\rtf": "a word processor's document",
    rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf": "a packed archive",
}
_CODE_PAGES = {
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "gbk": "Simplified Chinese",
    "cp932": "Japanese",
    "mac-roman": "Western, from an old Mac",
}


def read_bytes(path: PathLike) -> bytes:
    try:
        with open(path, "rb") as file:
            limits.within(os.fstat(file.fileno()).st_size, limits.FILE_BYTES, path, "bytes")
            return read_stream(file, path)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise fault("cannot-open", str(path), cause=getattr(error, "strerror", None) or error) from None


def read_stream(file: io.BufferedIOBase, source: object) -> bytes:
    data = bytearray()
    while piece := file.read(1 << 24):  # a pipe has no size
        data += piece
        limits.within(len(data), limits.FILE_BYTES, source, "bytes")
    return bytes(data)


def decode(data: bytes, source: str, reading: Reading) -> str:
    """The text, with every line end as a line feed."""
    for mark, kind in _OTHER_FILES.items():
        if re.match(mark, data[:16], re.DOTALL):
            raise fault("other-kind-of-file", source, kind=kind)
    text = _text(data, source, reading).lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise fault("not-text", source)
    if "\r" in text:
        text = (
            re.sub("\r*\n|\r", "\n", text)
            if "\r\r" in text
            else text.replace("\r\n", "\n").replace("\r", "\n")
        )
    if text.startswith("```") and text.rstrip().endswith("\n```"):
        reading.repair("markdown-fence", f"{source}, line 1")
        text = text.rstrip()[text.index("\n") : -3]
    return text


def _text(data: bytes, source: str, reading: Reading) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if not marked and max(even, odd) > min(len(data), 2000) // 20 + 2 * min(even, odd):
        marked = "utf-16-be" if even > odd else "utf-16-le"
    # One option serves several files, so it is only for those that do not show what they are.
    for encoding in [marked] if marked else ["utf-8", *filter(None, [reading.schema.encoding])]:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data[: error.start].count(b"\n") + 1
        except (LookupError, ValueError):
            raise fault("no-such-encoding", encoding=encoding) from None
    where = f"{source}, line {line}"
    if marked or reading.schema.encoding:
        raise fault("not-in-encoding", where, encoding=marked or reading.schema.encoding)
    if re.search(rb"[\xc2-\xc5][\x80-\xbf]", data):
        raise fault("broken-utf-8", where)
    # Western names have an accented letter here and there. Runs of them, or symbols inside words, mean
    # another code page.
    if re.search(
        rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{3}|[A-Za-z][\x86-\x89\xa1-\xac\xaf-\xb3\xb9-\xbf][a-z]", data
    ):
        pages = (
            ReadingAnswer(script, {"encoding": page})
            for page, script in _CODE_PAGES.items()
            if _decodes(data, page)
        )
        raise unsettled("code-page", where, pages)
    reading.repair("read-as-1252", where)
    return data.decode("cp1252")


def _decodes(data: bytes, encoding: str) -> bool:
    return "\ufffd" not in data[:100_000].rpartition(b"\n")[0].decode(encoding, errors="replace")
