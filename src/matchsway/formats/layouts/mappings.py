"""Both sides in one JSON or YAML object or dictionary."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice

from matchsway.formats.asking import fault
from matchsway.formats.containers.sources import Data
from matchsway.formats.containers.table import SAMPLE
from matchsway.formats.layouts import keyed_lists
from matchsway.formats.layouts.draft import Beside, Draft, Fact, UnreadSide
from matchsway.formats.layouts.keyed_lists import leaves
from matchsway.formats.reading import Reading
from matchsway.formats.schema.schema import HOLDERS, Holder
from matchsway.formats.words.numbers import number
from matchsway.market.messages import Message
from matchsway.market.names import SIDES, Side
from matchsway.support.wording import quoted

FORMAT = 1
DRAWN_FOR = "tickets_drawn_for"
OWN_KEYS = ("format", "integer_names", DRAWN_FOR)


def member(document: Data, holder: Holder, reading: Reading) -> Data:
    """What stands under the key that the schema gives this part. With no key, it is the whole."""
    if (key := reading.schema.part(holder).key) is None:
        return document
    members = (
        {str(name): x for name, x in document.value.items()} if isinstance(document.value, Mapping) else {}
    )
    if key not in members:
        raise fault("key-missing", document.source, key=key)
    source = f"{document.source}, {key}" if holder == "places" else document.source
    return Data(source, members[key], document.kind)


def lists(document: Data, side: Side, reading: Reading) -> UnreadSide:
    declared = document.value.get("integer_names") if reading.schema.part(side).key else None
    integers = declared.get(side) if isinstance(declared, Mapping) else ()
    return keyed_lists.lists(member(document, side, reading), side, reading, integers)


def add_rest(document: Data, left: Draft, right: Draft, reading: Reading) -> None:
    """Accounts for the keys. Each further one is put beside the side of whose agents it speaks."""
    holders, source = {reading.schema.part(holder).key: holder for holder in HOLDERS}, document.source
    rest = {}
    for key, value in document.value.items():
        if (holder := holders.get(str(key))) in SIDES:
            said: str = Message("the-side", side=holder)
        elif holder or key in OWN_KEYS:
            said = "capacity" if holder else "the file's format"
        else:
            rest[key] = value
            continue
        reading.assign(source, "key", "", None, said, str(key))
    names = [[head.name[0] for head in draft.heads] for draft in (left, right)] if rest else []
    for key, value in rest.items():
        if (
            isinstance(value, list)
            and len(value) in map(len, names)
            and all(number(str(x)) is not None for x in value)
        ):
            value = dict(zip(names[len(value) == len(names[1])], value, strict=True))
        texts = (
            {str(name): "\n".join(leaves(x)) for name, x in value.items()}
            if isinstance(value, Mapping)
            else {}
        )
        # Where the sides share names, the side that has no others is the one meant.
        fits = [(len(texts.keys() & set(mine)), -len(mine)) for mine in names]
        side = int(fits[1] >= fits[0] and fits[1][0] > 0)
        facts: list[Fact] = [((name, 0, 0), (text, 0, 0)) for name, text in texts.items()]
        sample = list(islice(leaves(list(value.values()) if texts else value), SAMPLE))
        sides = (SIDES[side],) if fits[side][0] else ()
        where = f"{source}, key {quoted(key)}"
        (left, right)[side].beside.append(
            Beside(str(key), str(key), where, sample, sides, dict.fromkeys(SIDES, facts).__getitem__)
        )
