"""A mix of actions as it is typed, such as "swap,delete:3"."""

from __future__ import annotations

import re
from collections.abc import Iterable

from matchsway.questions.actions import ACTIONS
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted


def parsed_mix(text: str, where: str) -> list[tuple[str, int]]:
    """Each kind with its price.

    >>> parsed_mix("swap, delete:5", "--by")
    [('swap', 1), ('delete', 5)]
    """
    mix = []
    for word in text.split(","):
        kind, colon, price = map(str.strip, word.partition(":"))
        if kind not in ACTIONS:
            raise InputError(f"{where}: invalid choice {quoted(kind)} (choose from {', '.join(ACTIONS)})")
        if colon and not re.fullmatch("[0-9]{1,20}", price):
            raise InputError(f"{where}: the price of {kind} must be a whole number, not {quoted(price)}")
        mix.append((kind, int(price or 1)))
    return mix


def written_mix(mix: Iterable[tuple[str, int]]) -> str:
    """
    >>> written_mix([("swap", 1), ("delete", 5)])
    'swap,delete:5'
    """
    return ",".join(kind if price == 1 else f"{kind}:{price}" for kind, price in mix)
