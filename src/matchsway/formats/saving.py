"""Putting a file in place without losing what was there."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from matchsway.errors import InputError
from matchsway.formats.decoding import PathLike


def check_destination(path: PathLike, taken: Iterable[PathLike] = ()) -> None:
    """`taken` are the files that the same command reads or has written."""
    target = Path(os.path.realpath(path))
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"cannot write {path}: it is not a regular file")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {path}: its folder does not exist")
    for other in taken:
        both_exist = os.path.exists(target) and os.path.exists(other)
        if os.path.samefile(target, other) if both_exist else target == Path(os.path.realpath(other)):
            raise InputError(f"will not write {path}: this command also uses that file; choose another name")


def save(path: PathLike, content: str | bytes) -> None:
    """Readers see the old file or the new one, never a part of either."""
    check_destination(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".matchsway-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content.encode(errors="backslashreplace") if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)
