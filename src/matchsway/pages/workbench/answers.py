"""What the server remembers of the forms that it was sent, so that each browser tab hears of its own."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from typing import NamedTuple

from matchsway.pages.workbench.forms import Form

KEY = "refused"  # in the address of the page that shows a refusal
_REMEMBERED = 50


class RefusedForm(NamedTuple):
    error: str
    typed: Mapping[str, str] = {}  # into the form


class Answers:
    def __init__(self) -> None:
        self._refusals: dict[str, RefusedForm] = {}
        self._last: tuple[tuple[str, Form, int], str] | None = None

    def refusing(self, refused: RefusedForm) -> str:
        """Returns the token by which it is found."""
        self._refusals[token := secrets.token_hex(4)] = refused
        if len(self._refusals) > _REMEMBERED:
            del self._refusals[next(iter(self._refusals))]
        return token

    def refusal(self, token: str | None) -> RefusedForm | None:
        return self._refusals.get(token or "")

    def taken(self, page: str, form: Form, revision: int, address: str) -> None:
        """The form led to this `revision`, and was answered with this `address`."""
        self._last = (page, form, revision), address

    def again(self, page: str, form: Form, revision: int) -> str | None:
        """A double click sends a form twice, and shows only the second answer. That has to be the first."""
        is_stale = form.revision not in ("", str(revision))
        return self._last[1] if is_stale and self._last and self._last[0] == (page, form, revision) else None
