"""Price files, and agents named without their side."""

from __future__ import annotations

from functools import partial
from typing import Any

from matchsway.formats.asking import fault
from matchsway.formats.companions.matchings import directories, name_fields
from matchsway.formats.containers.sources import open_source
from matchsway.formats.detecting.records import Field, read_records
from matchsway.formats.reading import Reading
from matchsway.formats.words.directory import Directory
from matchsway.formats.words.numbers import count
from matchsway.formats.words.vocabulary import LABEL, PRICE
from matchsway.market.market import Market, arrays_of
from matchsway.market.names import SIDES, Name, Party, Side, opposite
from matchsway.support.wording import suggestion


class Everyone:
    """Finds whoever is meant by NAME, left:NAME, right:NAME or supervisor:NAME."""

    def __init__(self, market: Market) -> None:
        self.known = dict(zip(SIDES, directories(market), strict=True))
        self.supervisors = Directory(arrays_of(market).roster.supervisors, "supervisor")

    def _supervisor(self, text: str) -> str | None:
        """An agent of that name comes first."""
        bare = text.removeprefix("supervisor:")
        return bare if bare in self.supervisors and not self._readings(text) else None

    def holder(self, text: str, where: str, reading: Reading) -> Any:
        """Something with a capacity, as `Market.with_capacities` takes it."""
        if self._supervisor(text) is None:
            return self.find(text, where, reading, "right")[1]
        return self.find(text, where, reading)

    def _readings(self, text: str) -> list[tuple[Side, str]]:
        prefix, _, rest = text.partition(":")
        exact = [(side, text) for side, known in self.known.items() if text in known.exact]
        marked = [(side, rest) for side in SIDES if prefix == side]
        return exact or marked or [(side, text) for side, known in self.known.items() if text in known]

    def __contains__(self, text: object) -> bool:
        return bool(self._readings(str(text)) or self._supervisor(str(text)))

    def find(self, text: str, where: str, reading: Reading, side: Side | None = None) -> tuple[Party, Name]:
        if side is None and (name := self._supervisor(text)) is not None:
            return "supervisor", self.supervisors.find(name, partial(str, where), reading)
        found = self._readings(text)
        if side is not None:
            bare = text if text in self.known[side] else text.removeprefix(f"{side}:")
            if bare not in self.known[side] and bare in self.known[opposite(side)]:
                raise fault("on-other-side", where, name=bare, other=opposite(side), side=side)
            found = [(side, bare)]
        if len(found) > 1:
            raise fault("on-both-sides", where, text=text)
        if not found:
            hint = suggestion(text, [name for known in self.known.values() for name in known.exact])
            raise fault("no-such-agent", where, text=text, hint=hint)
        side, text = found[0]
        return side, self.known[side].find(text, partial(str, where), reading)


def read_prices(path: Any, market: Market, per_pair: bool, reading: Reading) -> dict[Any, int]:
    everyone = Everyone(market)
    sides = name_fields(list(everyone.known.values()))
    anyone = Field("name", LABEL, everyone, [*sides[0].spellings, *sides[1].spellings])
    fields = [*(sides if per_pair else [anyone]), Field("price", PRICE)]
    prices: dict[Any, int] = {}
    for *names, (amount, where) in read_records(
        open_source(path, "the prices", reading), PRICE, fields, reading
    ):
        if per_pair:
            key: Any = tuple(
                everyone.find(*name, reading, side)[1] for name, side in zip(names, SIDES, strict=True)
            )
        else:
            key = everyone.find(*names[0], reading)
        if prices.setdefault(key, price := count(amount, where, "the price", 1)) != price:
            raise fault("second-price", where, name=names[0][0])
    return prices
