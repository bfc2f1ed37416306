"""A ranking written out in one piece of text: `a > b = c`, `a; b; c`, `a, (b, c)`, `{a} {b}`."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from itertools import chain

import numpy as np

from matchsway.formats.containers.coded import Coded
from matchsway.formats.layouts.draft import Entries
from matchsway.support.integers import spans, starts

_SEPARATORS = ("\n", ">", "\u227b", ";", "|", "\t", ",")
_MOST_COMMAS = 4  # in one title
_BRACKETED = re.compile(r"(?:\{[^][{}]*+\}[\s,;>]*+)++|(?:\[[^][{}]*+\][\s,;>]*+)++")


def split_ranking(text: str, known: Container[str]) -> list[list[str]]:
    """Groups of tied names, best first. A known name is never split, whatever is in it.

    >>> split_ranking("a > b = c > (d, e)", "abcde".replace("", " ").split())
    [['a'], ['b', 'c'], ['d', 'e']]
    >>> split_ranking("Lee, Ann; R&D (new);", ["Lee, Ann", "R&D (new)"])
    [['Lee, Ann'], ['R&D (new)']]
    """
    return [group for piece in _pieces(text, known, _SEPARATORS) if (group := _tied(piece, known))]


def has_a_name(text: str, known: Container[str]) -> bool:
    """Whether `split_ranking` would find any that is known. It stops at the first."""
    if text.isalnum():  # such as each of a table's many numbers
        return text in known
    return any(name in known for piece in _pieces(text, known, _SEPARATORS) for name in _tied(piece, known))


def split_rankings(texts: Sequence[str], known: Container[str]) -> Entries:
    """One list for each text. A piece that many texts share is looked at once."""
    parts = [_pieces(text, known, _SEPARATORS) for text in texts]
    pieces = Coded.of(chain.from_iterable(parts))
    ties = [_tied(piece, known) for piece in pieces.texts]
    start = starts(list(map(len, ties)))
    tier = np.repeat(np.arange(len(pieces.code), dtype=np.int32), np.diff(start)[pieces.code])
    owner = np.repeat(np.arange(len(texts), dtype=np.int32), list(map(len, parts)))[tier]
    names = Coded.of(chain.from_iterable(ties)).at(spans(start[pieces.code], start[pieces.code + 1]))
    return Entries(names, owner, tier, np.zeros_like(owner), np.zeros_like(owner))


def _pieces(text: str, known: Container[str], separators: tuple[str, ...]) -> list[str]:
    text = text.strip()
    if not text or text in known:
        return [text]
    if text[0] + text[-1] in ("[]", "{}") and text.count(text[0]) == 1:  # a list as a program prints it
        text = text[1:-1].strip()
        if text in known:
            return [text]
    elif _BRACKETED.fullmatch(text) and (names := re.findall(r"[\[{]([^][{}]*)", text)):
        return [name if name.strip() in known else f"({name})" for name in names]
    for separator in separators:
        if len(parts := _split(text, separator)) > 1:
            return _rejoined(parts, known) if separator == "," else parts
    words = _split(text, " ")
    return words if all(name in known for word in words for name in word.strip("()").split()) else [text]


def _rejoined(parts: list[str], known: Container[str]) -> list[str]:
    """Titles have commas too. Parts that make a known name are one, and so is a text with no known part."""
    if all(part.strip() in known for part in parts):
        return parts
    found, i = [], 0
    while i < len(parts):
        ends = range(min(len(parts), i + _MOST_COMMAS + 1), i + 1, -1)
        end = next((end for end in ends if ",".join(parts[i:end]).strip() in known), i + 1)
        found.append(",".join(parts[i:end]))
        i = end
    names = (name for part in found for name in _tied(part, known))
    return found if any(name in known for name in names) else [",".join(parts)]


def _split(text: str, separator: str) -> list[str]:
    """Outside parentheses and braces."""
    if "(" not in text and "{" not in text:
        return text.split(separator)
    parts: list[list[str]] = []
    depth = 0
    for part in text.split(separator):
        if depth > 0:
            parts[-1].append(part)
        else:
            parts.append([part])
        depth += part.count("(") + part.count("{") - part.count(")") - part.count("}")
    return [separator.join(part) for part in parts]


def _tied(piece: str, known: Container[str]) -> list[str]:
    piece = piece.strip()
    if piece in known:
        return [piece]
    if piece[:1] + piece[-1:] in ("()", "{}"):
        names = _pieces(piece[1:-1], known, ("=", *_SEPARATORS))
    else:
        names = re.split("[=~]", piece)
    return [bare for name in names if (bare := _bare(name.strip(), known))]


def _bare(name: str, known: Container[str]) -> str:
    """Without the numbering or quotes that some forms add."""
    bare = re.sub(r"^\d+[.)]\s+", "", name).strip("'\"")
    return bare if name not in known and bare in known else name
