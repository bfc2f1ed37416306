"""What each button does, in the order of the season."""

from __future__ import annotations

from matchsway.pages.workbench.actions import (
    adjusting,
    asking,
    choosing,
    late_changes,
    reading,
    recording,
    ruling,
)
from matchsway.pages.workbench.actions.registry import ACTIONS
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

__all__ = ["act", "adjusting", "asking", "choosing", "late_changes", "reading", "recording", "ruling"]

_TIMELESS = ("upload", "open", "stop")  # these mean the same on a page that is out of date


def act(desk: Desk, form: Form) -> str | None:
    if form.do not in ACTIONS:
        raise InputError(f"there is no action {quoted(form.do)}")
    if form.do not in _TIMELESS and form.revision != str(desk.revision):
        raise InputError("that page was out of date, so nothing was done; this one is current")
    return ACTIONS[form.do](desk, form)
