"""For files that were refused without a question: the options that would read them, found by trying."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

from matchsway.formats.asking import ReadingAnswer, ReadingQuestion, has_code, refusal, reworded
from matchsway.formats.containers.table import Table
from matchsway.formats.detecting.diagnosis import is_all_numbers
from matchsway.formats.detecting.names_only import doubtful_columns
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Schema
from matchsway.market.messages import Message
from matchsway.market.names import Side
from matchsway.support.errors import InputError

Attempt = Callable[
    [Schema], tuple[str, ...]
]  # reads the same sources, and says in two lines what came of them

_MOST_CELLS = 200_000  # beyond this, trying would keep the user waiting for the refusal
_MOST_OFFERED = 3
_MOST_QUESTIONS = 3  # that may follow an answer


def with_remedies(
    error: InputError, tables: Mapping[Side, Table], alone: bool, reading: Reading, attempt: Attempt
) -> InputError:
    """`alone` says that there is no source for the right side."""
    if sum(len(table.across) for table in tables.values()) > _MOST_CELLS:
        return error
    if "right" in tables and (question := _about_other_text(error, tables["right"], reading, attempt)):
        return refusal([question])
    doubt = error.messages[0] if len(error.messages) == 1 and not error.questions else None
    # A fault in one cell is to be mended.
    if doubt is None or doubt.where not in [table.source for table in tables.values()]:
        return error
    found: dict[Sequence[str], ReadingAnswer] = {}
    for answer in _proposals(tables, alone, reading):
        if len(found) < _MOST_OFFERED and (outcome := _followed(answer, reading.schema, attempt)):
            found.setdefault(
                outcome,
                answer._replace(
                    label=Message("remedy", label=answer.label, sizes=outcome[0], example=outcome[1])
                ),
            )
    if not found:
        return error
    return refusal([ReadingQuestion(doubt.where, doubt.at(""), tuple(found.values()))])


def with_several(error: InputError, reading: Reading, attempt: Attempt) -> InputError:
    """With one more question, if the fault goes once people take several places."""
    signs = reading.log.signs_of_several | reading.log.glimpses_of_several
    if not signs or not error.messages or reading.schema.several is not None:
        return error
    try:
        attempt(reading.schema.stating(several=True))
    except InputError as other:
        if {*map(str, error.messages)} <= {*map(str, other.messages)}:
            return error
    answers = [
        ReadingAnswer("Yes, several places each", {"several": True}),
        ReadingAnswer("No, one", {"several": False}),
    ]
    question = ReadingQuestion(
        next(iter(signs.values())), Message("several-or-one", headers=[*signs]), answers
    )
    nouns = (reading.log.schema or reading.schema).given_nouns
    return reworded(refusal([*error.messages, question], getattr(error, "more", 0)), nouns)


def _about_other_text(
    error: InputError, table: Table, reading: Reading, attempt: Attempt
) -> ReadingQuestion | None:
    """One header that sounds like lists can make the places' other headers read as people's names."""
    layout = reading.log.schema and reading.log.schema.right.layout
    if has_code(error, "unknown-name") and layout in ("table", "long") and not reading.schema.right.layout:
        headers = doubtful_columns(table, "right", reading)
        answer = ReadingAnswer.role("unused", *headers, label="That is other text; the options rank nobody")
        if headers and _followed(answer, reading.schema, attempt):
            return ReadingQuestion(table.source, Message("lists-or-text", headers=headers), [answer])
    return None


def _proposals(tables: Mapping[Side, Table], alone: bool, reading: Reading) -> Iterator[ReadingAnswer]:
    if alone and reading.schema.default_capacity is None:
        yield ReadingAnswer(
            "The options are those that are listed, with one place each", {"default_capacity": 1}
        )
    if len(tables) == 2 and all(map(is_all_numbers, tables.values())):
        nameless = {"name_column": "none", "header": "none", "layout": "table"}
        yield ReadingAnswer("Two tables of numbers, with neither names nor headers", nameless)
        yield ReadingAnswer("The first column has the names", {"name_column": "1"})
    elif "right" in tables and (headers := doubtful_columns(tables["right"], "right", reading)):
        yield ReadingAnswer.role("ignore", *headers, label="The options rank nobody")
    elif "right" in tables:
        yield ReadingAnswer.for_side("The options rank nobody", "right", layout="names")
    for side, table in tables.items():
        if reading.schema.part(side).header is None:
            yield ReadingAnswer.for_side("There is no header", side, header="none")
            yield ReadingAnswer.for_side(
                "A table of numbers with no header", side, header="none", layout="table"
            )
            for row in table.row_numbers[:4].tolist():
                yield ReadingAnswer.for_side(f"The header is row {row}", side, header=row)
    if "left" in tables and reading.schema.left.name_column is None:
        label = "The rows have no names, so number them"
        yield ReadingAnswer.for_side(label, "left", name_column="none")
        yield ReadingAnswer.for_side(label, "left", name_column="none", header="none")
        yield ReadingAnswer.for_side(label, "left", name_column="none", header="none", layout="table")


def _followed(answer: ReadingAnswer, stated: Schema, attempt: Attempt) -> tuple[str, ...]:
    """What the files are read as, with the first answer to each further question. Nothing if they are not."""
    answers = [answer]
    for _ in range(_MOST_QUESTIONS + 1):
        try:
            for each in answers:
                stated = stated.stating(**each.options)
            return attempt(stated)[:2]
        except InputError as error:
            # A guess that works only if names are set aside as well is no remedy.
            if (
                not error.questions
                or has_code(error, "unknown-name")
                or not all(x.answers for x in error.questions)
            ):
                return ()
            answers = [question.answers[0] for question in error.questions]
    return ()
