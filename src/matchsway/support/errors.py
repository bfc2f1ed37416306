"""The package's exceptions."""

from collections.abc import Sequence
from typing import Any

from matchsway.support.wording import counted


class InputError(ValueError):
    """The market, question or file given cannot be used. The message names the cause.

    If an option of `read_market` would settle it, `questions` has each doubt and its possible answers.
    """

    questions: Sequence[Any] = ()
    messages: Sequence[Any] = ()  # from reading files: each fault or question as a code with its values


class Faults(InputError):
    """Several things are wrong with one input, so that all can be mended at once."""

    def __init__(self, what: str, faults: Sequence[str], more: int = 0) -> None:
        super().__init__(what, faults, more)
        self.what, self.more = what, more
        self.lines = [
            f"{what} has {counted(len(faults) + more, 'fault')}:",
            *(f"  {fault}" for fault in faults),
        ]
        self.lines += [f"  and {more:,} more"] if more else []

    def __str__(self) -> str:
        return "\n".join(self.lines)


class InternalError(RuntimeError):
    """A method produced an answer or a bound that failed verification. This is a bug."""


class Contradiction(InternalError):
    """A bound is above a verified cost, so no bound of that search can be trusted."""


def in_words(error: Exception) -> str:
    """For a user whose work goes on."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    return f"internal error: {type(error).__name__}: {error}. This is a bug in matchsway."
