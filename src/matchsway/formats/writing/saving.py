"""Putting a file in place without losing what was there."""

from __future__ import annotations

import errno
import os
import secrets
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO

from matchsway.formats.containers.decoding import PathLike
from matchsway.support.errors import InputError
from matchsway.support.platforms import is_held, replace_file

_UNSUPPORTED = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP)


def check_destination(path: PathLike, taken: Iterable[PathLike] = ()) -> None:
    """`taken` are the files that the same command reads or has written."""
    target = Path(os.path.realpath(path))
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(f"cannot write {path}: it is not a regular file")
    if not os.path.isdir(target.parent):
        raise InputError(f"cannot write {path}: its folder does not exist")
    if os.path.exists(target) and not os.access(
        target, os.W_OK
    ):  # renaming over it would ask only the folder
        raise InputError(f"cannot write {path}: it is read-only")
    if not os.path.exists(target) and not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {path}: its folder is read-only")
    if is_held(target):
        raise InputError(f"cannot write {path}: it is open in another program, such as Excel; close it there")
    for other in taken:
        both_exist = os.path.exists(target) and os.path.exists(other)
        if os.path.samefile(target, other) if both_exist else target == Path(os.path.realpath(other)):
            raise InputError(f"will not write {path}: this command also uses that file; choose another name")


def save(path: PathLike, content: str | bytes, like: PathLike | None = None) -> None:
    """Readers see the old file or the new one, never a part of either.

    It is as readable as the old file, or as the one that it is `like`, and never more so on the way.
    """
    check_destination(path)
    target, mode = Path(os.path.realpath(path)), None
    draft = target.with_name(f".matchsway-{secrets.token_hex(6)}.tmp")
    with suppress(OSError):  # there is no old file
        mode = stat.S_IMODE(os.stat(like or target).st_mode)
    try:
        with writing(path):
            with open(draft, "xb", opener=partial(os.open, mode=0o666 if mode is None else 0o600)) as file:
                file.write(content.encode(errors="backslashreplace") if isinstance(content, str) else content)
                sync(file)
            if mode is not None:
                with suppress(OSError):  # the file system has no modes
                    draft.chmod(mode)
            replace_file(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def sync(file: IO[bytes]) -> None:
    """Onto the disk, where the file system offers that."""
    file.flush()
    try:
        os.fsync(file.fileno())
    except OSError as error:
        if error.errno not in _UNSUPPORTED:
            raise
