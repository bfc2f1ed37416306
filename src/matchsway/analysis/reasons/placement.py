"""The answer to one person's complaint: what they got, and for each better choice why not."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from matchsway.analysis.reasons.refusals import Refusal, Refusals
from matchsway.analysis.who_got_what import WhoGotWhat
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
    got, held = refusals.got, a in refusals.held
    roster, lists, pair = got.roster, got.lists, int(got.choice[a])
    said = set[str]()
    told = [refusals.told(int(lists.start[a]) + k, said) for k in range(got.numbers[a] - 1)]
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
        and got.arrays.tie_break != CHOSEN
        and any(each.reason == "tied" for each in better)
    ):
        notes.append(f"Ties are broken by {got.arrays.tie_break}.")
    verdict = _lot(got, a, where)
    if refusals.revised and not held:
        verdict += "".join(f" {name} {lost}." for lost in refusals.revised.lost.get(roster.everyone[a], ()))
    return Placement(
        roster.everyone[a],
        None if pair == NONE else roster.everyone[lists.partner[pair]],
        None if pair == NONE else got.number(pair),
        better,
        tuple(roster.everyone[b] for b in in_vain),
        verdict,
        tuple(notes),
        held,
        tuple(brief for _, brief in told),
    )


def _lot(got: WhoGotWhat, a: int, where: str) -> str:
    pair, label = int(got.choice[a]), got.roster.label
    opening = f"{where}, {label(a)}" if where else label(a)
    if pair == NONE:
        return f"{opening} has no place."
    if not got.chosen[a]:
        return f"{opening} has {label(got.lists.partner[pair])}."
    rank = f"{got.place(pair)} choice of {got.listed[a]:,}"
    return f"{opening} has {label(got.lists.partner[pair])} ({rank})."


def about_pair(refusals: Refusals, pair: int, where: str) -> Iterator[str]:
    """What an allocation does with one acceptable pair."""
    got = refusals.got
    lists, label = got.lists, got.roster.label
    a, b = int(lists.partner[lists.mirror[pair]]), int(lists.partner[pair])
    yield _lot(got, a, where)
    if got.wished[pair]:
        yield refusals.of(pair).sentence
    elif pair != got.choice[a]:
        how = "the same" if got.first[pair] == got.first[got.choice[a]] else "lower"
        yield f"{label(a)} ranks {label(b)} {how} ({got.place(pair)})."
    elif len(ahead := got.objectors(pair)):
        objects = "This is an objection" if len(ahead) == 1 else "These are objections"
        others = listing([*map(label, ahead)], 8)
        yield f"{label(b)} ranks {others} above {label(a)}, and they would rather have it. {objects}."
