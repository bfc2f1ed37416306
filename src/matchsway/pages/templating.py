"""The one Jinja environment of the report and the workbench."""

from __future__ import annotations

from functools import cache
from numbers import Integral

from jinja2 import Environment, PackageLoader, StrictUndefined

from matchsway.analysis.shared_clock import price_in_words
from matchsway.support.wording import counted, inert_sentence, listing


def _cell(value: object) -> str:
    return f"{value:,}" if isinstance(value, Integral) else inert_sentence(value)


@cache
def templates() -> Environment:
    pages = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters.update(
        cell=_cell,
        counted=counted,
        listing=listing,
        number="{:,}".format,
        paid=lambda result: [edit for edit in result.edits if edit.cost],
        plain=inert_sentence,
        price=price_in_words,
    )
    return pages


def render(name: str, /, **values: object) -> str:
    return templates().get_template(name).render(**values)
