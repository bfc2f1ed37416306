"""Many pieces of text, few of them different. Work is done once for each different one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from matchsway.support.integers import Flags, Ints


class Coded(NamedTuple):
    texts: list[str]
    code: Ints  # per piece: its place in `texts`, some of which may go unused

    @classmethod
    def of(cls, pieces: Iterable[Any]) -> Coded:
        """
        >>> Coded.of("abba")
        Coded(texts=['a', 'b'], code=array([0, 1, 1, 0], dtype=int32))
        """
        codes: dict[Any, int] = defaultdict(count().__next__)
        code = np.fromiter(map(codes.__getitem__, pieces), np.int32)
        return cls(list(codes), code)

    def at(self, pieces: Ints | Flags | slice) -> Coded:
        return Coded(self.texts, self.code[pieces])

    def text(self, piece: int | np.integer[Any]) -> str:
        return self.texts[int(self.code[piece])]

    def listed(self) -> list[str]:
        return list(map(self.texts.__getitem__, self.code.tolist()))

    def _used(self) -> Flags:
        used = np.zeros(len(self.texts), dtype=np.bool_)
        used[self.code] = True
        return used

    def compact(self) -> Coded:
        """Without the texts that go unused."""
        used = self._used()
        texts = list(map(self.texts.__getitem__, np.flatnonzero(used).tolist()))
        return Coded(texts, (np.cumsum(used, dtype=np.int32) - 1).take(self.code))

    def each(self, value: Callable[[str], object], kind: DTypeLike = np.bool_) -> NDArray[Any]:
        """Per piece: the value of its text."""
        used, values = np.flatnonzero(self._used()), np.zeros(len(self.texts), kind)
        values[used] = np.fromiter(map(value, map(self.texts.__getitem__, used.tolist())), kind, len(used))
        return values.take(self.code)

    def in_order(self) -> Coded:
        """With the texts in the order in which they first come."""
        first = np.full(len(self.texts), len(self.code))
        first[self.code[::-1]] = np.arange(len(self.code))[::-1]
        used = self.code[np.sort(first[first < len(self.code)])]
        first[used] = np.arange(len(used))
        return Coded(list(map(self.texts.__getitem__, used.tolist())), first[self.code].astype(np.int32))
