"""Notices of work that has no result to put them in. They go to the logger `matchsway`."""

from __future__ import annotations

import logging

from matchsway.support.wording import inert_sentence


def notify(text: str) -> None:
    """Unless logging has been set up, Python prints it on standard error."""
    logging.getLogger("matchsway").warning("notice: %s", inert_sentence(text, "{}"))
