"""What the reader asks when the files do not settle something: the doubt, and the options that would."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from matchsway.formats.schema.schema import OPTIONS
from matchsway.market.messages import Message, worded
from matchsway.market.names import SIDES, Side
from matchsway.market.nouns import Nouns
from matchsway.support.errors import Faults, InputError

_MOST_FAULTS = 200
_ROLE_WORDS = {  # as a button says them
    "name": "The name",
    "id": "An address or number that identifies the person",
    "choice": "One of their choices",
    "ranking": "Their ranking",
    "ticked": "All that they accept, in no order",
    "capacity": "The number of places",
    "minimum": "The fewest with whom it can run",
    "must-run": "Whether it must run",
    "supervisor": "Its supervisor",
    "supervisor-capacity": "The most that its supervisor takes in all",
    "supervisor-minimum": "The fewest that its supervisor takes in all",
    "quota": "The most that it takes of one kind",
    "quota-least": "The fewest that it needs of one kind",
    "admits": "Whom it is open to",
    "admits-from": "The lowest year or age that it is open to",
    "admits-to": "The highest year or age that it is open to",
    "together": "Whom they are to be with",
    "team": "Their team",
    "apart": "Whom they are not to be with",
    "takes": "How many places they take",
    "period": "The periods in which it is offered",
    "runs": "In how many periods it can run",
    "veto": "Those that they refuse",
    "high-first": "A priority, highest first",
    "low-first": "A priority, lowest first",
    "ignore": "Nothing that counts",
}


class ReadingAnswer(NamedTuple):
    """One way to settle a question."""

    label: str
    options: Mapping[str, Any]  # of `read_market`

    @classmethod
    def for_side(cls, label: str, side: Side, **values: object) -> ReadingAnswer:
        return cls(label, {name: f"{x}," if side == "left" else f",{x}" for name, x in values.items()})

    @classmethod
    def role(cls, role: str, *headers: str, label: str = "") -> ReadingAnswer:
        return cls(
            label or _ROLE_WORDS[role], {"columns": {" ".join(text.split()): role for text in headers}}
        )

    @property
    def flags(self) -> str:
        """
        >>> print(ReadingAnswer.role("ignore", "Last  term", "Note").flags)
        --columns 'Last term=ignore' Note=ignore
        """
        return " ".join(word for name, value in self.options.items() for word in _flag(name, value))

    def added_to(self, options: Mapping[str, Any]) -> dict[str, Any]:
        """
        >>> ReadingAnswer.for_side("", "right", layout="names").added_to({"layout": "grid,"})
        {'layout': 'grid,names'}
        """
        return {**options, **{name: _merged(name, options.get(name), x) for name, x in self.options.items()}}


def _flag(name: str, value: Any) -> list[str]:
    flag = f"--{name.replace('_', '-')}"
    if isinstance(value, Mapping):
        settings = [shlex.quote(f"{header}={role}") for header, role in value.items()]
        return (
            [f"{flag}={text}" for text in settings]
            if any(str(x)[:1] == "-" for x in value)
            else [flag, *settings]
        )
    if isinstance(value, bool):
        return (
            [flag, "yes" if value else "no"] if name in OPTIONS and OPTIONS[name].kind == "yes-no" else [flag]
        )
    words = map(str, value if isinstance(value, list) else [value])
    return [f"{flag}{'=' if word[:1] == '-' else ' '}{shlex.quote(word)}" for word in words]


def _merged(name: str, old: Any, new: Any) -> Any:
    option = OPTIONS.get(name)  # the answers about who is who are not the reader's
    if not old:
        return new
    if isinstance(new, Mapping):
        return {**old, **new}
    if option and option.per_side:
        return ",".join(option.of_side(new, side) or option.of_side(old, side) or "" for side in SIDES)
    if option is None or option.kind == "words":
        return [*([old] if isinstance(old, str) else old), *new]
    return new


def roles(header: str, possible: Iterable[str]) -> list[ReadingAnswer]:
    return [ReadingAnswer.role(role, header) for role in possible]


class ReadingQuestion(NamedTuple):
    """One of `InputError.questions`. Reading again with the options of an answer settles it."""

    where: str
    doubt: Message
    answers: Sequence[ReadingAnswer]

    def worded(self, nouns: Nouns) -> ReadingQuestion:
        answers = tuple(answer._replace(label=worded(answer.label, nouns)) for answer in self.answers)
        return ReadingQuestion(self.where, worded(self.doubt, nouns), answers)

    def __str__(self) -> str:
        if not self.answers or self.doubt.nouns.on_page:  # a page has buttons for them
            return self.doubt.at(self.where)
        joint = " Pass" if self.doubt.endswith("?") else "; pass"
        return f"{self.doubt.at(self.where)}{joint} {' or '.join(answer.flags for answer in self.answers)}"


def refusal(faults: Sequence[Message | ReadingQuestion], more: int = 0, subject: str = "") -> InputError:
    """One error for them all, so that all can be mended at once. `more` were not put into words."""
    distinct = {str(each): each for each in faults}
    lines = list(distinct)
    if len(lines) + more == 1:
        error = InputError(str.__str__(lines[0]))
    else:
        subject = subject or Message("the-market")
        error = Faults(subject, lines[:_MOST_FAULTS], more + len(lines[_MOST_FAULTS:]))
    error.messages = tuple(distinct.values())[:_MOST_FAULTS]
    error.questions = tuple(each for each in distinct.values() if isinstance(each, ReadingQuestion))
    return error


def fault(code: str, where: str = "", /, **values: Any) -> InputError:
    """For what must be mended in the file."""
    return refusal([Message(code, where, **values)])


def unsettled(code: str, where: str, answers: Iterable[ReadingAnswer], /, **values: Any) -> InputError:
    """For a question without whose answer the reading cannot go on."""
    return refusal([ReadingQuestion(where, Message(code, **values), tuple(answers))])


def reworded(error: InputError, nouns: Nouns) -> InputError:
    """The same facts, for this reader."""
    if not error.messages:
        return error
    faults = [x.worded(nouns) if isinstance(x, ReadingQuestion) else worded(x, nouns) for x in error.messages]
    return (
        refusal(faults, error.more, worded(error.what, nouns))
        if isinstance(error, Faults)
        else refusal(faults)
    )


def has_code(error: InputError, *codes: str) -> bool:
    return any((x.doubt if isinstance(x, ReadingQuestion) else x).code in codes for x in error.messages)
