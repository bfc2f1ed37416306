"""The header of a form's grid: each column names a question, and one of its options."""

from __future__ import annotations

import re
from collections.abc import Sequence

from matchsway.formats.containers.table import SAMPLE
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import LIST_ROLES, Holder
from matchsway.formats.words.vocabulary import CHOICE, RANK, SCORE, says

_QUESTION = re.compile(r"([^[]*)\[(.+)\]", re.DOTALL)
_DASH = re.compile(r" [-–] | >> |: ")


def questions_in(header: Sequence[str]) -> dict[str, dict[int, str]]:
    """Each question of a grid, with the option in each of its columns.

    >>> questions_in(["Name", "Rank [Dams]", "Rate - Dams", "Rate - Bees - old"])
    {'Rank ': {1: 'Dams'}, 'Rate': {2: 'Dams', 3: 'Bees - old'}}
    """
    questions: dict[str, dict[int, str]] = {}
    for column, text in enumerate(header):
        if found := _QUESTION.fullmatch(text):
            questions.setdefault(found[1], {})[column] = found[2].strip()
        elif _DASH.search(text):
            # The question is the longest beginning that a neighbour shares, since both parts may have dashes.
            others = [other for other in header[max(column - 1, 0) : column + 2] if other != text]
            stems = [text[: dash.start()] for dash in _DASH.finditer(text[:1000])]
            shared = [stem for stem in stems if any(_has_stem(other, stem) for other in others)]
            known = [stem for stem in shared if stem in questions]
            for stem in (known or shared)[-1:]:
                questions.setdefault(stem, {})[column] = _DASH.sub("", text[len(stem) :], count=1)
    return questions or _with_bare_dashes(header)


def _has_stem(text: str, stem: str) -> bool:
    return text.startswith(stem) and bool(_DASH.match(text, len(stem)))


def _with_bare_dashes(header: Sequence[str]) -> dict[str, dict[int, str]]:
    """With no spaces around it, a dash may be part of a name. So what stands before it must be a question."""
    found: dict[str, dict[int, str]] = {}
    for column, text in enumerate(header[:SAMPLE]):
        for dash in re.finditer(r"[-–_:]\s*", text[:1000]):
            stem = text[: dash.start()]
            asks = stem.endswith("?") or (" " in stem and any(says(x, stem) for x in (RANK, SCORE, CHOICE)))
            if asks and (option := text[dash.end() :]) and not option.isdecimal():
                found.setdefault(stem, {})[column] = option
                break
    return {stem: options for stem, options in found.items() if len(options) > 1}


def ranking_questions(
    header: Sequence[str], holder: Holder | None, reading: Reading
) -> dict[str, dict[int, str]]:
    """Those that hold the lists. Several are the branches of one form."""
    questions = questions_in(header)
    return {
        text: options
        for text, options in questions.items()
        if reading.told(question_key(text), holder) in LIST_ROLES
    }


def question_key(question: str) -> str:
    """What the schema calls it. Headers such as "[Dams]" leave it blank."""
    return question.strip() or "[]"
