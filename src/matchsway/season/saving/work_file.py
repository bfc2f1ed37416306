"""The file of saved work on disk. Nothing that another program has written to it is overwritten."""

from __future__ import annotations

from datetime import datetime
from itertools import count
from pathlib import Path

from matchsway.formats.containers.decoding import PathLike, read_bytes
from matchsway.formats.writing.saving import check_destination, save
from matchsway.season.files.dropped import File
from matchsway.support.errors import InputError


def is_saved(file: File) -> bool:
    head = file.data[:200].replace(b"\0", b"")
    return b"{" in head[:20] and b'"workbench"' in head


class WorkFile:
    def __init__(self, path: PathLike) -> None:
        check_destination(path)
        self.path = Path(path)
        self._seen, self._content = self._status(), self._read()  # as it was found, or last written
        self.found = File(self.path.name, self._content) if self._content else None
        if self.found and not is_saved(self.found):
            raise InputError(f"{path} is not saved work, and will not be overwritten; choose another name")

    def _read(self) -> bytes | None:
        return read_bytes(self.path) if self.path.exists() else None

    def _status(self) -> tuple[int, int] | None:
        return ((status := self.path.stat()).st_mtime_ns, status.st_size) if self.path.exists() else None

    def write(self, content: bytes) -> None:
        """It goes by what the file holds, since a program that syncs files alters their times and inodes."""
        if (now := self._read()) not in (self._content, None):
            self._seen = None
            raise InputError(f"nothing was done: something else has changed {self.path.name} in the meantime")
        if now != content:
            save(self.path, content)
            self._seen, self._content, self.found = self._status(), content, None

    def remove(self) -> None:
        """For when there is no longer anything to keep in it."""
        if self._content and self._read() == self._content:
            self.path.unlink()
            self._seen = self._content = None

    def newer(self) -> File | None:
        """What something else has written to it since the last look. It is cheap to ask if nothing has."""
        if (status := self._status()) == self._seen:
            return None
        self._seen, now = status, self._read()
        return File(self.path.name, now) if now and now != self._content else None

    def go_on_from(self, newer: File) -> None:
        """It may now be overwritten."""
        self._content = newer.data

    def set_aside(self) -> str:
        """Copies it, before other work takes its place. Returns the copy's name."""
        stem = f"{self.path.stem}-{datetime.now():%Y%m%d-%H%M%S}"
        names = (self.path.with_stem(f"{stem}-{n}" if n else stem) for n in count())
        save(copy := next(name for name in names if not name.exists()), read_bytes(self.path), like=self.path)
        return copy.name
