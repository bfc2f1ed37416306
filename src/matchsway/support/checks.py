"""Checks on the numbers that callers pass."""

from __future__ import annotations

import math
from numbers import Integral, Real

from matchsway.support.errors import InputError
from matchsway.support.wording import quoted

LARGEST_NUMBER = 10**9  # for capacities and prices, so that their sums fit 64 bits


def whole_number(value: object, what: str, least: int, most: int | None = LARGEST_NUMBER) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise InputError(f"{what} must be a whole number, {least} or more, not {quoted(value)}")
    if most is not None and int(value) > most:
        raise InputError(f"{what} must be at most {most:,}, not {quoted(value)}")
    return int(value)


def amount(value: object, name: str, most: float = math.inf) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= most or math.isinf(value):
        span = "of 0 or more" if math.isinf(most) else f"from 0 to {most}"
        raise InputError(f"{name} must be a number {span}, not {quoted(value)}")
    return float(value)


def seconds(limit: object, what: str = "the time limit") -> float:
    if limit is None:
        return math.inf
    if isinstance(limit, bool) or not isinstance(limit, Real) or not float(limit) >= 0:
        raise InputError(f"{what} must be a number of seconds, 0 or more, not {quoted(limit)}")
    return float(limit)
