"""Results as a notebook shows them, and as data frames. pandas is optional, and loads only here."""

from __future__ import annotations

import html
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from numbers import Integral, Real
from typing import Any, NamedTuple, TypeVar

from matchsway.support.errors import InputError
from matchsway.support.wording import counted, inert_sentence

T = TypeVar("T")
_SHOWN = 20  # rows
_TABLE = '<table class="tex2jax_ignore mathjax_ignore">{}</table>'  # a $ in a name is no formula


class Tabulation(NamedTuple):
    headers: Sequence[str]
    rows: Iterable[Sequence[object]]  # a notebook draws only the first few
    total: int


def tabulated(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> Tabulation:
    return Tabulation(headers, listed := list(rows), len(listed))


def facts_as_html(facts: Iterable[tuple[str, object]]) -> str:
    """Those that are None are left out."""
    lines = (f"<tr><th>{key}</th><td>{_text(value)}</td></tr>" for key, value in facts if value is not None)
    return _TABLE.format(body) if (body := "".join(lines)) else ""


def rows_as_html(table: Tabulation) -> str:
    """A column that is empty in every row shown is left out."""
    shown = list(islice(table.rows, _SHOWN))
    filled = [c for c in range(len(table.headers)) if not shown or any(row[c] is not None for row in shown)]
    lines = ["".join(f"<th>{_text(table.headers[c])}</th>" for c in filled)]
    lines += ["".join(f"<td>{_text(row[c])}</td>" for c in filled) for row in shown]
    if more := table.total - len(shown):
        rest = f"and {counted(more, 'more row')}; to_frame() has them all"
        lines.append(f'<td colspan="{len(filled)}">{rest}</td>')
    return _TABLE.format("".join(f"<tr>{line}</tr>" for line in lines))


def _text(value: object) -> str:
    if isinstance(value, Real) and not isinstance(value, Integral):
        value = round(float(value), 4)
    return "" if value is None else html.escape(inert_sentence(value))


def as_frame(table: Tabulation) -> Any:
    try:
        import pandas
    except ImportError:
        raise InputError("to_frame() needs pandas: run pip install pandas") from None
    # By way of objects, a column of whole numbers stays whole beside a missing one.
    frame = pandas.DataFrame([*map(list, table.rows)], columns=list(table.headers), dtype=object)
    return frame.convert_dtypes()


class Tabular:
    """A result that has rows. A notebook shows its facts, and then the first of its rows."""

    __slots__ = ()

    def _facts(self) -> Iterable[tuple[str, object]]:
        status = getattr(self, "status", None)
        return [("status", status), *(("", sentence) for sentence in getattr(self, "sentences", ()))]

    def _table(self) -> Tabulation:
        raise NotImplementedError

    def to_frame(self) -> Any:
        """Its rows as a pandas DataFrame."""
        return as_frame(self._table())

    def _repr_html_(self) -> str:
        facts, table = facts_as_html(self._facts()), self._table()
        return facts + (rows_as_html(table) if table.total or not facts else "")


class TabularList(Tabular, list[T]):
    """A plain list in all else. Its items are tuples, or mappings with the `headers` as their keys."""

    def __init__(self, items: Iterable[T] = (), headers: Sequence[str] = ()) -> None:
        super().__init__(items)
        self._headers = headers

    def _table(self) -> Tabulation:
        rows: Iterable[Any] = ([*map(x.get, self._headers)] if isinstance(x, Mapping) else x for x in self)
        return Tabulation(self._headers, rows, len(self))
