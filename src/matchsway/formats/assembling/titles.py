"""Lines above a table. One that is mostly numbers is no title: it may give each right agent's capacity."""

from __future__ import annotations

import re

from matchsway.formats.asking import roles
from matchsway.formats.layouts.draft import Draft, Fact, Mention
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import Holder
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.vocabulary import only_says_capacity
from matchsway.market.names import Side

_YEAR = re.compile(r"(19|20)\d\d")


def capacities_in(
    title: Mention, draft: Draft, side: Holder, known: dict[Side, Directory], seated: bool, reading: Reading
) -> list[Fact]:
    """Nothing for a line that is skipped or in doubt. `seated` says that there are capacities already."""
    text, where, told = title[0], draft.place(title), reading.told(title[0], side)
    tokens = re.findall(r"[^\s,;:|=]+", text)
    amounts = [token for token in tokens if token.isdecimal() and not _YEAR.fullmatch(token)]
    words = [token for token in tokens if not token.isdecimal()]
    agents, labelled = known["right"].exact, bool(amounts) and only_says_capacity(" ".join(words))
    fits = len(amounts) == len(agents)
    if fits and (told == "capacity" or (labelled and not told and side != "left")):
        reading.note("line-of-capacities", where)
        reading.assign(draft.source, "line", text, side, "capacity")
        return [((name, 0, 0), (amount, *title[1:])) for name, amount in zip(agents, amounts, strict=True)]

    counts_agents = sorted(amounts) == sorted(str(len(names.exact)) for names in known.values())
    numeric = labelled or (len(amounts) >= max(2, 2 * len(words)) and not counts_agents)
    if told == "capacity" or (numeric and not told and not seated):
        code = "line-may-be-capacities" if fits else "line-does-not-fit"
        reading.ask(code, where, roles(text, ["capacity", "ignore"][not fits :]), agents=len(agents))
    reading.repair("title-row", where)
    reading.assign(draft.source, "line", text, side, "title, skipped")
    return []
