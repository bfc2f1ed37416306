"""The answer to one person's complaint: what they got, and for each better choice why not."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from matchsway.analysis.lots import Lots
from matchsway.analysis.refusals import Refusal, Refusals
from matchsway.market.names import Name
from matchsway.market.ties import CHOSEN
from matchsway.solving.engine.result import FORMAT
from matchsway.support.integers import NONE
from matchsway.support.wording import listing


@dataclass(frozen=True)
class Placement:
    left: Name
    partner: Name | None
    choice: int | None  # the partner's choice number
    better: tuple[Refusal, ...]  # best first
    unreturned: tuple[Name, ...]  # listed by the left agent, but they do not accept it
    verdict: str
    notes: tuple[str, ...]
    held: bool = False  # the organiser set this place, so the better choices were never open
    briefly: tuple[str, ...] = ()  # the sentences of `better`, with how equals were chosen said only once

    @property
    def sentences(self) -> tuple[str, ...]:
        if self.held:
            return self.verdict, "The organiser decided this."
        return self.verdict, *(self.briefly or (each.sentence for each in self.better)), *self.notes

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway explain MARKET LEFT --json` prints."""
        return {
            "format": FORMAT,
            **{key: getattr(self, key) for key in ("left", "partner", "choice")},
            "better": [refusal._asdict() for refusal in self.better],
            "unreturned": list(self.unreturned),
            "held": self.held,
            "sentences": list(self.sentences),
        }


def placement(refusals: Refusals, a: int, where: str) -> Placement:
    """`where` opens the first sentence: "In this allocation", say, or nothing."""
    lots, held = refusals.lots, a in refusals.held
    roster, lists, pair = lots.roster, lots.lists, int(lots.choice[a])
    said = set[str]()
    told = [refusals.told(int(lists.start[a]) + k, said) for k in range(lots.numbers[a] - 1)]
    better = tuple(refusal for refusal, _ in told)
    in_vain, name, notes = refusals.in_vain.get(a, []), roster.label(a), []
    if pair != NONE and not better and where:  # in a mail, "1st choice" has said it
        notes.append(f"{name} has no better choice.")
    elif pair == NONE and not better:
        notes.append(f"{name} has no acceptable choice.")
    if in_vain:
        does, counts = ("does", "it is") if len(in_vain) == 1 else ("do", "they are")
        notes.append(
            f"{name} also listed {listing([*map(roster.label, in_vain)], 20)}, which {does} not accept "
            f"{name}, so {counts} not counted among the choices."
        )
    if (
        refusals.cites_rule
        and lots.arrays.tie_break != CHOSEN
        and any(each.reason == "tied" for each in better)
    ):
        notes.append(f"Ties are broken by {lots.arrays.tie_break}.")
    verdict = _lot(lots, a, where)
    if refusals.revised and not held:
        verdict += "".join(f" {name} {lost}." for lost in refusals.revised.lost.get(roster.everyone[a], ()))
    return Placement(
        roster.everyone[a],
        None if pair == NONE else roster.everyone[lists.partner[pair]],
        None if pair == NONE else lots.number(pair),
        better,
        tuple(roster.everyone[b] for b in in_vain),
        verdict,
        tuple(notes),
        held,
        tuple(brief for _, brief in told),
    )


def _lot(lots: Lots, a: int, where: str) -> str:
    pair, label = int(lots.choice[a]), lots.roster.label
    opening = f"{where}, {label(a)}" if where else label(a)
    if pair == NONE:
        return f"{opening} has no place."
    if not lots.chosen[a]:
        return f"{opening} has {label(lots.lists.partner[pair])}."
    rank = f"{lots.place(pair)} choice of {lots.listed[a]:,}"
    return f"{opening} has {label(lots.lists.partner[pair])} ({rank})."


def about_pair(refusals: Refusals, pair: int, where: str) -> Iterator[str]:
    """What an allocation does with one acceptable pair."""
    lots = refusals.lots
    lists, label = lots.lists, lots.roster.label
    a, b = int(lists.partner[lists.mirror[pair]]), int(lists.partner[pair])
    yield _lot(lots, a, where)
    if lots.wished[pair]:
        yield refusals.of(pair).sentence
    elif pair != lots.choice[a]:
        how = "the same" if lots.first[pair] == lots.first[lots.choice[a]] else "lower"
        yield f"{label(a)} ranks {label(b)} {how} ({lots.place(pair)})."
    elif len(ahead := lots.objectors(pair)):
        objects = "This is an objection" if len(ahead) == 1 else "These are objections"
        others = listing([*map(label, ahead)], 8)
        yield f"{label(b)} ranks {others} above {label(a)}, and they would rather have it. {objects}."
