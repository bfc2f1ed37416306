"""What a browser posted, kept in memory and within the reader's limit on size."""

from __future__ import annotations

import re
from collections.abc import AsyncGenerator
from typing import NamedTuple
from urllib.parse import parse_qsl

from starlette.exceptions import HTTPException
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import Request

from matchsway.formats import limits
from matchsway.market.names import Name, Roster, Side
from matchsway.season.files.dropped import File
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

LOTTERY_FIELD = "tie-rule"  # the value of `method` for the lottery
_MOST_FILES, _MOST_FIELDS, _LONGEST_LINE = 8, 200_000, 500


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

    def line(self, name: str, what: str) -> str:
        if len(text := " ".join(getattr(self, name).split())) > _LONGEST_LINE:
            raise InputError(f"{what} may have at most {_LONGEST_LINE} letters")
        return text

    @property
    def why(self) -> str:
        """The organiser's reason for a step, if they gave one."""
        return self.line("reason", "the reason")

    @property
    def is_careful(self) -> bool:
        """Whether to show a preview if anyone would lose. The pages ask for that; released scripts do not."""
        return bool(self.careful)

    def agent(self, name: str, side: Side, roster: Roster) -> int:
        """Forms give agents by number: a browser would alter a line end in a name."""
        agent = self.number(name, f"the {roster.noun(side)}")
        if agent >= len(roster.everyone) or roster.side(agent) != side:
            raise InputError(f"there is no such {roster.noun(side)}")
        return agent

    def name_of(self, side: Side, roster: Roster) -> Name:
        return roster.everyone[self.agent(side, side, roster)]

    def chosen(self, side: Side, roster: Roster) -> Name:
        """From a button that has its number, or as it was typed into the field `name`."""
        return self.name_of(side, roster) if getattr(self, side) else self.name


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
        if not request.headers.get("content-type", "").startswith("multipart/"):
            # Starlette's own parser stops at 1,000 fields, and a wide table has a menu for each column.
            body = b"".join([piece async for piece in within_limit()]).decode(errors="replace")
            return Form(dict(parse_qsl(body, keep_blank_values=True, max_num_fields=_MOST_FIELDS)), [])
        parser = _InMemory(request.headers, within_limit(), max_files=_MOST_FILES, max_fields=_MOST_FIELDS)
        data = await parser.parse()
    except TooLarge:
        raise
    except (MultiPartException, HTTPException, ValueError) as error:
        raise InputError(f"the form could not be read: {error}") from None
    form = Form({}, [])
    for key, value in data.multi_items():
        if isinstance(value, str):
            form.fields[key] = value
        elif value.filename:  # only a label: nothing is ever opened by it
            form.files.append(File(re.split(r"[/\\]", value.filename)[-1][-200:], await value.read()))
    await data.close()
    return form
