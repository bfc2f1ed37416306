"""Notices, questions and errors as facts: a code, its values and its place. They are worded last.

`messages.toml` has a template for each code. Besides `{name}`, a template may hold:

    {name:q}  {names:list}  {names:qs}     quoted; a list; a list of quoted names
    {names:all}                            a list of quoted names that leaves nobody out
    {n:count row}                          1 row, 2 rows
    {meant:hint}                           a suggestion, if there is one
    {side:one}  {side:many}  {side:side}   in the market's nouns; `left` and `right` are always there
    {side:a}                               a project, an option
    {--header}                             an option: a flag on the command line, a setting on a page
"""

from __future__ import annotations

import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.resources import files
from string import Formatter
from typing import Any, TypeVar, cast

from matchsway.market.nouns import Nouns
from matchsway.support.wording import counted, did_you_mean, listing, quoted

_Text = TypeVar("_Text")
_EVERYONE = 200  # names; a list of more is no longer read


@cache
def catalogue() -> tuple[dict[str, str], dict[str, str]]:
    """The templates by their codes; and those that a page has in their stead."""
    tables = tomllib.loads((files(__package__) / "messages.toml").read_text(encoding="utf-8"))
    templates: dict[str, str] = tables["messages"]
    for code, (problem, remedy) in tables["repairs"].items():
        templates |= {code: problem, f"{code}-remedy": remedy}
    return templates, tables["pages"]


class Message(str):
    """It reads as text, and keeps what it was made from.

    >>> message = Message("ranks-nobody", "form.csv", side="left")
    >>> print(message)
    form.csv: the left side ranks nobody from the other side
    >>> message.code, message.where, message.values
    ('ranks-nobody', 'form.csv', {'side': 'left'})
    """

    code: str
    where: str
    values: Mapping[str, Any]
    body: str  # the text without the place
    nouns: Nouns

    def __new__(cls, code: str, where: str = "", nouns: Nouns | None = None, /, **values: Any) -> Message:
        nouns = nouns or Nouns()
        body = _Wording(nouns).vformat(_template(code, nouns), (), values)
        message = super().__new__(cls, f"{where}: {body}" if where else body)
        vars(message).update(code=code, where=where, values=values, body=body, nouns=nouns)
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.code, self.where, self.nouns), dict(self.values)

    def at(self, where: str) -> Message:
        return Message(self.code, where, self.nouns, **self.values)

    @property
    def options(self) -> list[str]:
        """Those of the reader that it speaks of."""
        fields = (field or "" for _, field, _, _ in Formatter().parse(_template(self.code, self.nouns)))
        return [_option(field) for field in fields if field.startswith("--")]


def worded(value: _Text, nouns: Nouns) -> _Text:
    """A message for another reader. Anything else, such as a user's own text, stays as it is."""
    if isinstance(value, Message) and value.nouns != nouns:
        return cast(_Text, Message(value.code, value.where, nouns, **value.values))
    return value


def _template(code: str, nouns: Nouns) -> str:
    templates, of_pages = catalogue()
    return of_pages[code] if nouns.on_page and code in of_pages else templates[code]


def _option(flag: str) -> str:
    return flag.removeprefix("--").replace("-", "_")


class _Wording(Formatter):
    def __init__(self, nouns: Nouns) -> None:
        self.nouns = nouns

    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        if str(key).startswith("--"):
            return self.nouns.settings.get(_option(str(key)), key)
        return {"left": "left", "right": "right", **kwargs}[str(key)]

    def format_field(self, value: Any, format_spec: str) -> str:
        kind, _, word = format_spec.partition(" ")
        if kind in ("a", "one", "many", "side"):
            noun = self.nouns.left if value == "left" else self.nouns.right
            side = f"table of {noun.many}" if self.nouns.on_page else f"{value} side"
            some = f"{'an' if noun.one[0].lower() in 'aeio' else 'a'} {noun.one}"
            return {"a": some, "one": noun.one, "many": noun.many, "side": side}[kind]
        if kind in ("list", "qs", "all"):
            items = [worded(item, self.nouns) if kind == "list" else quoted(item) for item in value]
            return listing(items, _EVERYONE if kind == "all" else int(word or 5))
        if kind == "count":
            return counted(value, word)
        if kind in ("q", "hint"):
            return quoted(value) if kind == "q" else did_you_mean(value)
        return format(worded(value, self.nouns), format_spec)


def as_data(value: Any) -> Any:
    """For JSON."""
    if isinstance(value, Message):
        values = {key: as_data(each) for key, each in value.values.items()}
        return {"code": value.code, "where": value.where, "values": values, "text": str(value)}
    return [*map(as_data, value)] if isinstance(value, list | tuple) else value


def from_data(data: Any) -> Any:
    """A message whose code or values a later release no longer has comes back as its text."""
    if not isinstance(data, Mapping):
        return [*map(from_data, data)] if isinstance(data, list) else data
    try:
        values = {key: from_data(each) for key, each in data["values"].items()}
        return Message(data["code"], str(data["where"]), **values)
    except KeyError:
        return str(data["text"])
