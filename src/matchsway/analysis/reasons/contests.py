"""Why the places of a full right agent or supervisor went to others.

Those whom it ranks higher need no more said. For its equals, what decided depends on how each came by their
place, and on whether the loser was in the running then. So a later step changes the account only of the
places that it touches.
"""

from __future__ import annotations

from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from matchsway.analysis.reasons.accounts import Account
from matchsway.analysis.reasons.cost_to_others import aim_in_words
from matchsway.analysis.reasons.priorities import Comparisons
from matchsway.analysis.reasons.provenance import Later, Provenance
from matchsway.analysis.who_got_what import WhoGotWhat
from matchsway.market.names import Name
from matchsway.market.priorities import Priorities
from matchsway.market.tickets import ticket_of
from matchsway.market.ties import draw_of
from matchsway.support.integers import NONE, Ints
from matchsway.support.wording import counted

_TICKET_DIGITS = 6  # that are shown, if so many tell two apart
_FEWEST_MOVES = "After the results were out, we aimed to move as few people as possible."


class _Winners(NamedTuple):
    """Of one right agent or supervisor, as pairs."""

    given: int  # how many places the organiser gave out
    confirmed: int  # how many had won theirs, and were then held there
    last: int  # of all who won a place, or NONE. The rest is about those who rank level with this one
    first_round: list[int]  # who won it in the first allocation, in the order of the tie rule
    last_unheld: int  # of those, or NONE
    later: list[tuple[int, Later]]


class Contests:
    def __init__(self, got: WhoGotWhat, provenance: Provenance, priorities: Priorities | None) -> None:
        self._got, self._provenance, self._comparisons = got, provenance, Comparisons(got, priorities)
        self._winners, self._ticket = cache(self._winners_at), cache(self._ticket_of)
        self._passes_over = cache(self._passes_someone_over)
        self._draw = draw_of(got.arrays.tie_break)

    def explain(self, account: Account, pair: int, holder: int) -> None:
        """The `holder` is the pair's right agent or supervisor. It is full, with nobody ranked lower."""
        winners, is_place = self._winners(holder), holder < self._got.lists.n_agents
        if winners.last != NONE:
            compare = self._comparisons.at_a_place if is_place else self._comparisons.at_a_supervisor
            compare(account, pair, winners.last)
            tier = self._order(is_place)[0]
            # No tie went against someone whose place the organiser set.
            if tier[pair] == tier[winners.last] and self._name(pair) not in self._provenance.by_hand:
                self._among_equals(account, pair, holder, winners)
        where = "there" if is_place else f"with {self._got.roster.label(holder)}"
        if winners.given:
            account.say(f"The organiser gave out {counted(winners.given, 'place')} {where}.")
        if winners.confirmed:
            account.say(f"The organiser has since fixed {counted(winners.confirmed, 'place')} {where}.")

    def _name(self, pair: int) -> Name:
        lists = self._got.lists
        return self._got.roster.everyone[int(lists.partner[lists.mirror[pair]])]

    def _order(self, is_place: bool) -> tuple[Ints, Ints]:
        """Per pair: how high it is ranked, and its turn by the tie rule. Less is better."""
        return self._by_places if is_place else self._by_supervisors

    @cached_property
    def _by_places(self) -> tuple[Ints, Ints]:
        entries = self._got.lists.mirror[: self._got.lists.n_pairs]
        return self._got.first[entries], entries

    @cached_property
    def _by_supervisors(self) -> tuple[Ints, Ints]:
        (_, lists, _, rules), it = self._got.arrays, self._got.occupancy
        assert rules is not None
        return it.standings, rules.draw[lists.owner(slice(lists.n_pairs))]

    def _winners_at(self, holder: int) -> _Winners:
        got, provenance, is_place = self._got, self._provenance, holder < self._got.lists.n_agents
        offers = [holder] if is_place else got.occupancy.supervisors.offers(holder).tolist()
        pairs = got.lists.mirror[np.concatenate([got.taken(b) for b in offers])]
        tier, turn = self._order(is_place)
        pairs = pairs[np.lexsort((turn[pairs], tier[pairs]))]
        won, held = dict[int, Later | None](), set[int]()
        for pair, (name, place) in zip(pairs.tolist(), got.arrays.named_pairs(pairs), strict=True):
            later = provenance.later.get(name)
            if provenance.by_hand.get(name, place) == place and not (later and later.how == "hand"):
                won[pair] = later if later and later.how != provenance.usual else None
                if name in provenance.by_hand:
                    held.add(pair)
        last = next(reversed(won), NONE)
        equals = {pair: later for pair, later in won.items() if tier[pair] == tier[last]}
        first_round = [pair for pair, later in equals.items() if later is None]
        last_unheld = next((pair for pair in reversed(first_round) if pair not in held), NONE)
        later_on = [(pair, later) for pair, later in equals.items() if later is not None]
        return _Winners(len(pairs) - len(won), len(held), last, first_round, last_unheld, later_on)

    def _among_equals(self, account: Account, pair: int, holder: int, winners: _Winners) -> None:
        got, provenance, name = self._got, self._provenance, self._name(pair)
        place, mine = got.roster.everyone[got.lists.partner[pair]], provenance.later.get(name)
        is_place, joined = holder < got.lists.n_agents, mine.joined if mine else None
        lost = any(loss.place == place for loss in provenance.losses.get(name, ()))
        if lost or (mine and mine.first == place):
            account.say("Its places were given out again after a later change.")
            account.aims += [_FEWEST_MOVES] * lost
            return
        vacancies = [(x, later) for x, later in winners.later if later.how == "vacancy"]
        since = [(x, later) for x, later in vacancies if later.tellings >= (joined or 0)]
        if joined is not None and (winners.first_round or len(since) < len(winners.later)):
            gone = "promised" if joined else "given out"
            account.say_once(f"Places had already been {gone} before your choices could count.")
        elif joined is None:
            if winners.first_round:
                self._in_the_first_round(account, pair, holder, winners)
            if len(vacancies) < len(winners.later) and not (
                winners.first_round and provenance.usual == "promise"
            ):
                account.say_once("Places had already been promised to others.")
        if since:
            turn = self._order(is_place)[1]
            where = "there" if is_place else f"with {got.roster.label(holder)}"
            were = "was" if len(since) == 1 else "were"
            given = f"{counted(len(since), 'place')} {where} {were} given out later"
            if is_place and max(turn[x] for x, _ in since) < turn[pair]:
                whom = "someone" if len(since) == 1 else got.nouns.left.many
                account.say(f"{given}, to {whom} ahead of you on its waiting list.")
            else:
                account.say(f"{given}.")
                account.aims += [_FEWEST_MOVES] * all(later.tellings for _, later in since)

    def _in_the_first_round(self, account: Account, pair: int, holder: int, winners: _Winners) -> None:
        got, provenance, name = self._got, self._provenance, self._name(pair)
        mine = provenance.later.get(name)
        if provenance.usual == "promise":
            account.say_once("Places had already been promised to others.")
        elif mine and mine.first is not None and not self._is_better(pair, mine.first):
            first = got.roster.called("right", mine.first)
            account.say_once(
                f"You were first placed at {first}, so did not compete for what you liked no better."
            )
        elif provenance.usual == "objective":
            account.aims.append(aim_in_words(got, provenance.method))
            account.cost = provenance.costs.get(name, {}).get(got.roster.everyone[got.lists.partner[pair]])
        elif provenance.usual == "draw":
            self._by_the_draw(account, pair, holder, winners)
        else:
            account.aims.append("Among equals, the places were chosen as a whole.")

    def _is_better(self, pair: int, place: Name) -> bool:
        """Whether its left agent strictly prefers it to this place."""
        got = self._got
        had = got.lists.entry(
            got.lists.partner[got.lists.mirror[pair]], got.roster.numbers["right"].get(place, NONE)
        )
        return had != NONE and bool(got.first[pair] < got.first[had])

    def _by_the_draw(self, account: Account, pair: int, holder: int, winners: _Winners) -> None:
        is_place, was_handed_in = holder < self._got.lists.n_agents, self._provenance.method is None
        turn, last = self._order(is_place)[1], winners.first_round[-1]
        if turn[last] > turn[pair]:  # someone who is held there might not have won it today
            last = winners.last_unheld
        if last == NONE or (turn[last] > turn[pair] and not is_place):  # its right agents' lists had a say
            return
        if turn[last] > turn[pair] and self._got.occupancy.limits.weighs_people:
            account.say("Under the rules, its places did not all go in the order of the tie-break.")
        elif turn[last] > turn[pair]:
            departs = "The tie-break would give you the place, but this allocation departs from it."
            account.say(departs if was_handed_in else "Its places had been given out before a later change.")
        elif was_handed_in and is_place and self._passes_over(last):
            account.say("The tie-break put you behind all who won a place there.")
        else:
            self._behind(account, pair, last, holder)

    def _passes_someone_over(self, winner: int) -> bool:
        """Whether an equal who was in the running, and comes earlier by the tie rule, still wants it."""
        got, provenance = self._got, self._provenance
        entry = got.lists.mirror[winner]
        earlier = got.lists.mirror[got.first[entry] : entry]
        earlier = earlier[got.occupancy.limits.barred[earlier] == NONE]
        rivals = map(self._name, earlier[got.wished[earlier]].tolist())
        return any(name not in provenance.by_hand and name not in provenance.later for name in rivals)

    def _behind(self, account: Account, pair: int, last: int, holder: int) -> None:
        """Why the tie rule put its left agent behind the last who won."""
        got = self._got
        ranks = (
            got.opinionated[holder] if holder < got.lists.n_agents else got.occupancy.supervisors.has_opinions
        )
        places = "Among equals, places" if ranks else "Places"
        if self._draw is None:
            return account.say_once(f"{places} went to those who were listed first.")
        kind, seed = self._draw
        by_lottery = f"{places} went by lottery (draw number {seed})"
        if kind != "tickets":
            return account.say_once(f"{by_lottery}, and others were drawn ahead of you.")
        needed, mine = self._ticket(self._name(last)), self._ticket(self._name(pair))
        digits = max(next((i + 1 for i in range(len(mine)) if needed[i] != mine[i]), 0), _TICKET_DIGITS)
        account.say_once(f"{by_lottery} to the lowest tickets, and yours begins {mine[:digits]}.")
        if needed == mine:
            account.say(
                "The last to win there is a namesake with the same ticket, and a second draw went their way."
            )
        else:
            account.say(f"The last to win there begins {needed[:digits]}.")

    def _ticket_of(self, name: Name) -> str:
        assert self._draw is not None
        return ticket_of(self._got.roster, self._draw[1], name)
