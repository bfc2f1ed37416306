"""Finds the agent that a name in a file stands for. It forgives how a name is typed, never which it is."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice

from matchsway.formats.asking import fault, refusal
from matchsway.formats.reading import Reading
from matchsway.formats.words.spelling import folded, whole
from matchsway.market.messages import Message
from matchsway.market.names import SIDES, Name
from matchsway.support.wording import closest, quoted, suggestion

_MOST_OFFERED = 4


class Directory:
    """The agents of one side."""

    def __init__(
        self, names: Iterable[Name], noun: str = "agent", short: Mapping[str, Name] | None = None
    ) -> None:
        """The `noun` may be "left" or "right", for that side's own. The `short` names stand for others."""
        self.exact, self._noun, self._short = (
            {str(name): name for name in names},
            noun,
            {} if short is None else short,
        )

    @cached_property
    def _alike(self) -> dict[str, list[Name]]:
        alike: dict[str, list[Name]] = {}
        for text, name in self.exact.items():
            alike.setdefault(folded(text), []).append(name)
        return {folded(text): [name] for text, name in self._short.items() if str(name) in self.exact} | alike

    @cached_property
    def _longest(self) -> int:
        """That a name can be, however it is typed."""
        return 100 + 4 * max(map(len, self.exact), default=0)

    def __contains__(self, text: object) -> bool:
        return text in self.exact or (len(str(text)) <= self._longest and folded(str(text)) in self._alike)

    def get(self, text: str) -> Name | None:
        """None unless it can be only one."""
        names = [self.exact[text]] if text in self.exact else self._alike.get(folded(text), [])
        return names[0] if len(names) == 1 else None

    def resembles(self, text: str, closeness: float = 0.8) -> bool:
        """Whether this could be one of the first names, misspelt."""
        return bool(suggestion(text, islice(self.exact, 300), closeness))

    def _longer(self, text: str) -> list[str]:
        """The names that go on from this one, as those of namesakes do."""
        opening = f"{text.casefold()} "
        return [name for name in islice(self.exact, 10_000) if name.casefold().startswith(opening)]

    def nearest(self, text: str) -> list[str]:
        """Those that may have been meant. By its letters Bees is nearer to Beta than to "Bees in town"."""
        if 0 < len(longer := self._longer(text)) <= _MOST_OFFERED:
            return longer
        return [*filter(None, [closest(text, self.exact, 0.55)])]

    def unknown(self, text: str, times: int = 1, meant: Sequence[str] | None = None) -> Message:
        noun = Message("noun-of-side", side=self._noun) if self._noun in SIDES else self._noun
        again = f" ({times:,} times)" if times > 1 else ""
        meant = self.nearest(text) if meant is None else meant
        hint = f"; did you mean {' or '.join(map(quoted, meant))}?" if meant else ""
        return Message("unknown-name", noun=noun, name=text, again=again, hint=hint)

    def find(self, text: str, where: Callable[[], str], reading: Reading, times: int = 1) -> Name:
        if text in self.exact:
            return self.exact[text]
        if whole(text) in self.exact:
            reading.repair("name-like-a-decimal", where(), times)
            return self.exact[whole(text)]
        names = self._alike.get(folded(text), [])
        if not names:
            raise refusal([self.unknown(text).at(where())])
        if len(names) > 1:
            raise fault("could-be-any", where(), name=text, names=names)
        if text not in self._short:
            reading.repair("name-in-another-form", where(), times)
        return names[0]
