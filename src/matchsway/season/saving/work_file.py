"""The file of `serve --work`, which every step is saved to before it is shown."""

from __future__ import annotations

from datetime import datetime
from itertools import count
from pathlib import Path

from matchsway.formats.containers.decoding import read_bytes
from matchsway.formats.writing.saving import check_destination, save
from matchsway.season.files.dropped import File
from matchsway.season.saving.stored import is_saved
from matchsway.support.errors import InputError


class WorkFile:
    def __init__(self, path: str) -> None:
        check_destination(path)
        self.path = Path(path)
        self._content = self._read()  # as it was found, or last written
        self.found = File(self.path.name, self._content) if self._content else None
        if self.found and not is_saved(self.found):
            raise InputError(
                f"--work: {path} is not saved work, and will not be overwritten; choose another name"
            )

    def _read(self) -> bytes | None:
        return read_bytes(self.path) if self.path.exists() else None

    def write(self, content: bytes) -> None:
        """It goes by what the file holds, since a program that syncs files alters their times and inodes."""
        if (now := self._read()) not in (self._content, None):
            raise InputError(
                f"nothing was done: something else has changed {self.path.name}, perhaps another workbench. "
                "Save this work under Record if you need it, and start the workbench again"
            )
        if now != content:
            save(self.path, content)
            self._content, self.found = content, None

    def set_aside(self) -> str:
        """Copies it, before other work takes its place. Returns the copy's name."""
        stem = f"{self.path.stem}-{datetime.now():%Y%m%d-%H%M%S}"
        names = (self.path.with_stem(f"{stem}-{n}" if n else stem) for n in count())
        save(copy := next(name for name in names if not name.exists()), read_bytes(self.path), like=self.path)
        return copy.name
