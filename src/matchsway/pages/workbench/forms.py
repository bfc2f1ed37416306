"""What a browser posted, kept in memory and within the reader's limit on size."""

from __future__ import annotations

import re
from collections.abc import AsyncGenerator
from typing import NamedTuple

from starlette.exceptions import HTTPException
from starlette.formparsers import FormParser, MultiPartException, MultiPartParser
from starlette.requests import Request

from matchsway.formats import limits
from matchsway.market.names import Roster, Side
from matchsway.pages.workbench.sources import File
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

_MOST_FILES = 8


class TooLarge(InputError):
    def __init__(self) -> None:
        super().__init__(f"the upload is more than the limit of {limits.FILE_BYTES:,} bytes")


class Form(NamedTuple):
    fields: dict[str, str]
    files: list[File]

    def __getattr__(self, name: str) -> str:
        return self.fields.get(name, "").strip()

    def number(self, name: str, what: str) -> int:
        if not re.fullmatch("[0-9]{1,30}", text := getattr(self, name)):
            raise InputError(f"{what} must be a whole number, 0 or more, not {quoted(text)}")
        return int(text)

    def agent(self, name: str, side: Side, roster: Roster) -> int:
        """Forms give agents by number: a browser would alter a line end in a name."""
        agent = self.number(name, f"the {roster.noun(side)}")
        if agent >= len(roster.everyone) or roster.side(agent) != side:
            raise InputError(f"there is no such {roster.noun(side)}")
        return agent


class _InMemory(MultiPartParser):
    spool_max_size = 0  # never rolls over to a temporary file


async def posted(request: Request) -> Form:
    async def within_limit() -> AsyncGenerator[bytes, None]:
        size = 0
        async for piece in request.stream():
            if (size := size + len(piece)) > limits.FILE_BYTES:
                raise TooLarge
            yield piece

    if int(request.headers.get("content-length", 0)) > limits.FILE_BYTES:
        raise TooLarge
    try:
        if request.headers.get("content-type", "").startswith("multipart/"):
            data = await _InMemory(request.headers, within_limit(), max_files=_MOST_FILES).parse()
        else:
            data = await FormParser(request.headers, within_limit()).parse()
    except (MultiPartException, HTTPException) as error:
        raise InputError(f"the form could not be read: {error}") from None
    form = Form({}, [])
    for key, value in data.multi_items():
        if isinstance(value, str):
            form.fields[key] = value
        elif value.filename:  # only a label: nothing is ever opened by it
            form.files.append(File(re.split(r"[/\\]", value.filename)[-1][-200:], await value.read()))
    await data.close()
    return form
