"""One person's letter: what they got, why not more, and what they can still hope for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from operator import itemgetter
from typing import Any

from matchsway.analysis.reasons.cost_to_others import Cost, cost_in_words
from matchsway.analysis.reasons.provenance import How
from matchsway.analysis.reasons.refusals import Refusal, Refusals
from matchsway.market.names import Name
from matchsway.market.ties import BY_ORDER
from matchsway.solving.engine.result import FORMAT
from matchsway.stability.occupancy import Why
from matchsway.support.integers import NONE
from matchsway.support.notebooks import Tabular, Tabulation, tabulated
from matchsway.support.wording import listing, nth

BY_HAND = "The organiser decided this."
IN_DETAIL = 3  # better choices. The rest are counted, so that a letter stays short
_MOST_NAMED = 3
_FULL, _IDLE, _OBJECTION = ("is full", "are full"), ("does not run", "do not run"), "grounds for an objection"
_IN_SUM = {  # of one choice, and of several
    **dict.fromkeys((Why.FULL, Why.TIED), _FULL),
    Why.PROMISED: ("is promised to others", "are promised to others"),
    **dict.fromkeys((Why.CLOSED, Why.NOT_RUNNING), _IDLE),
    Why.SUPERVISOR_FULL: ("has a supervisor who is full", "have supervisors who are full"),
    Why.BARRED: ("is not open to you under the rules", "are not open to you under the rules"),
    **dict.fromkeys((Why.RULE, Why.SHIELDED), ("cannot take you under the rules",) * 2),
    Why.NEEDED: ("would leave your present group or supervisor with too few",) * 2,
    **dict.fromkeys(
        (Why.FREE, Why.OUTRANKS, Why.OUTRANKS_ELSEWHERE),
        (f"gives you {_OBJECTION}", f"give you {_OBJECTION}"),
    ),
}
_WORTH_WAITING_FOR = (Why.FULL, Why.TIED, Why.PROMISED, Why.SUPERVISOR_FULL, Why.RULE, Why.SHIELDED)


@dataclass(frozen=True)
class Placement(Tabular):
    """Its sentences are addressed to the left agent, and name nobody else."""

    left: Name
    partner: Name | None
    choice: int | None  # the partner's choice number
    better: tuple[Refusal, ...]  # best first
    unreturned: tuple[Name, ...]  # listed by the left agent, but they do not accept it
    verdict: str
    notes: tuple[str, ...]
    held: bool = False  # the organiser set this place, so the better choices were never open
    briefly: tuple[str, ...] = ()  # what `better` says, with nothing said twice and only the best in detail
    how: How | None = None  # the result came about

    @property
    def sentences(self) -> tuple[str, ...]:
        return (self.verdict, BY_HAND) if self.held else (self.verdict, *self.briefly, *self.notes)

    def _table(self) -> Tabulation:
        return tabulated(Refusal._fields, self.better)

    def to_dict(self) -> dict[str, Any]:
        """What `matchsway explain MARKET LEFT --json` prints."""
        return {
            "format": FORMAT,
            **{key: getattr(self, key) for key in ("left", "partner", "choice")},
            "better": [refusal._asdict() for refusal in self.better],
            "unreturned": list(self.unreturned),
            "held": self.held,
            "how": self.how,
            "sentences": list(self.sentences),
        }


def placement(refusals: Refusals, a: int, where: str = "") -> Placement:
    """`where` may open the first sentence: "In the stable matching best for students", say."""
    got, provenance = refusals.got, refusals.provenance
    names, pair = got.roster.everyone, int(got.choice[a])
    return Placement(
        names[a],
        None if pair == NONE else names[got.lists.partner[pair]],
        None if pair == NONE else got.number(pair),
        tuple(map(refusals.of, _better(refusals, a))),
        tuple(names[b] for b in refusals.in_vain.get(a, ())),
        _verdict(refusals, a, where),
        tuple(_notes(refusals, a)),
        names[a] in provenance.by_hand,
        tuple(_briefly(refusals, a)),
        provenance.how(names[a]),
    )


def letter(refusals: Refusals, a: int) -> list[str]:
    """The sentences of the `placement`, without the work of the choices that they only count."""
    if refusals.got.roster.everyone[a] in refusals.provenance.by_hand:
        return [_verdict(refusals, a), BY_HAND]
    return [_verdict(refusals, a), *_briefly(refusals, a), *_notes(refusals, a)]


def _better(refusals: Refusals, a: int) -> range:
    first = int(refusals.got.lists.start[a])
    return range(first, first + int(refusals.got.numbers[a]) - 1)


def _verdict(refusals: Refusals, a: int, where: str = "") -> str:
    got, provenance = refusals.got, refusals.provenance
    pair, name, has = int(got.choice[a]), got.roster.everyone[a], "no place"
    if pair != NONE:
        has = f"{got.roster.label(got.lists.partner[pair])}, {refusals.choices.described(pair)}"
    losses = () if name in provenance.by_hand else provenance.losses.get(name, ())
    opening = f"{where}, you" if where else "You"
    return " ".join([f"{opening} have {has}.", *(loss.for_the_loser(got.roster) for loss in losses)])


def _briefly(refusals: Refusals, a: int) -> Iterator[str]:
    got, better = refusals.got, _better(refusals, a)
    said, aims, costs = set[str](), list[str](), dict[Cost, list[str]]()
    closed = {
        loss.place
        for loss in refusals.provenance.losses.get(got.roster.everyone[a], ())
        if loss.kind == "closed"
    }
    for pair in better[:IN_DETAIL]:
        if got.roster.everyone[got.lists.partner[pair]] in closed and refusals.why(pair) == Why.CLOSED:
            continue  # the verdict has said so
        account = refusals.account(pair)
        yield " ".join(sentence for sentence in account.sentences if sentence not in said)
        said |= account.general
        aims += account.aims
        if account.cost:
            costs.setdefault(account.cost, []).append(got.roster.label(got.lists.partner[pair]))
    if rest := better[IN_DETAIL:]:
        yield _in_sum(refusals, rest, "choice" if got.choice[a] == NONE else "better choice")
    if closing := [*dict.fromkeys(aims), *(cost_in_words(got, *each) for each in costs.items())]:
        yield " ".join(closing)


def _in_sum(refusals: Refusals, pairs: Sequence[int], noun: str) -> str:
    got, counts = refusals.got, Counter(_IN_SUM[refusals.why(pair)] for pair in pairs)
    # A list may end with all that its owner did not name.
    whose = "your" if got.named[pairs[-1]] else "the"
    noun = noun if got.named[pairs[-1]] else "option"
    if len(counts) > 1:
        parts = [f"{number:,} {words[number > 1]}" for words, number in counts.items()]
        return f"Of {whose} {len(pairs):,} other {noun}s, {listing(parts, len(Why))}."
    one, several = next(iter(counts))
    if len(pairs) == 1:
        return (
            f"{got.roster.label(got.lists.partner[pairs[0]])} ({refusals.choices.described(pairs[0])}) {one}."
        )
    return f"{whose.title()} {len(pairs):,} other {noun}s {several}."


def _notes(refusals: Refusals, a: int) -> Iterator[str]:
    got, in_vain = refusals.got, refusals.in_vain.get(a, [])
    if in_vain:
        does, counts = ("does", "it is") if len(in_vain) == 1 else ("do", "they are")
        yield (
            f"You {'also ' * bool(got.lists.lengths[a])}listed {listing([*map(got.roster.label, in_vain)])}, "
            f"which {does} not accept you, so {counts} not counted among your choices."
        )
    if got.choice[a] != NONE:
        if refusals.provenance.how(got.roster.everyone[a]) == "room":
            yield (
                "We had no choice from you, so we put you where there was room."
                if not got.listed[a]
                else "So we put you where there was room."
            )
        return
    if not got.lists.lengths[a] and not in_vain:
        yield "We have no choice from you that we could use."
    yield from _waiting(refusals, a)
    listed = {*in_vain, *got.lists.partner[got.lists.entries(a)].tolist()}
    if room := [*islice((b for b in refusals.with_room if b not in listed), _MOST_NAMED)]:
        yield f"Outside your choices, there is still room at {listing([*map(got.roster.label, room)])}."


def _waiting(refusals: Refusals, a: int) -> Iterator[str]:
    """The lists on which they stand highest."""
    got, usual = refusals.got, refusals.provenance.usual
    # The order of the rows has decided nothing there, so it is not passed off as a position.
    level = got.arrays.tie_break == BY_ORDER and usual in ("objective", None)
    pairs = (x for x in _better(refusals, a) if refusals.why(x) in _WORTH_WAITING_FOR)
    best = sorted((refusals.waiting.position(pair, level), pair) for pair in pairs)[:_MOST_NAMED]
    if best:
        parts = [
            f"{nth(*position)} for {listing([got.roster.label(got.lists.partner[x]) for _, x in same])}"
            for position, same in groupby(best, itemgetter(0))
        ]
        positions = listing(parts) if len(parts) == len(best) else ", and ".join(parts)
        yield f"On the waiting list{'s' * (len(best) > 1)}, you are {positions}."


def about_pair(refusals: Refusals, pair: int, where: str) -> Iterator[str]:
    """What an allocation does with one acceptable pair. This is for the organiser, and may name others."""
    got = refusals.got
    lists, label = got.lists, got.roster.label
    a, b = int(lists.partner[lists.mirror[pair]]), int(lists.partner[pair])
    own = int(got.choice[a])
    has = "no place" if own == NONE else label(lists.partner[own])
    rank = f" ({got.place(own)} choice of {got.listed[a]:,})" if got.chosen[a] else ""
    yield f"{where}, {label(a)} has {has}{rank}."
    if got.wished[pair]:
        yield f"{label(a)} would be told: “{refusals.of(pair).sentence}”"
    elif pair != own:
        how = "the same" if got.first[pair] == got.first[own] else "lower"
        yield f"{label(a)} ranks {label(b)} {how} ({got.place(pair)})."
    elif len(ahead := got.objectors(pair)):
        objects = "This is an objection" if len(ahead) == 1 else "These are objections"
        others = listing([*map(label, ahead)], 8)
        yield f"{label(b)} ranks {others} above {label(a)}, and they would rather have it. {objects}."
