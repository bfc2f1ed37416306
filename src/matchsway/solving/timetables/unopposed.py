"""That nobody objects, as clauses. `stability.timetables.timetables` defines it, and this follows it.

Each wish has a clause for each way in. It is met if the person has the place already, if the wish does not
fit into their own timetable, or by one of the `excuses` for that way. A wish does not fit if they are *tied
up* in its period, or if they have all the places that they take and are tied up in each. Someone is tied up
by a place that they like as much, or that cannot do without them.

Giving up a place with the same supervisor shares a limit with the rest of the move, so that gets clauses of
its own.
"""

from __future__ import annotations

from functools import cache

from matchsway.solving.cpsat.formula import FALSE, TRUE, Literal
from matchsway.solving.rules.excuses import Excuses
from matchsway.solving.timetables.model import Booked
from matchsway.stability.timetables.timetables import precedence_in
from matchsway.support.integers import NONE


class UnopposedTimetables:
    def __init__(self, booked: Booked) -> None:
        self.booked, self.formula, self.held, self.groups = booked, booked.formula, booked.held, booked.groups
        groups, task = booked.groups, booked.task
        self.excuses = Excuses(booked, precedence_in(groups), task.promised | task.fixed)
        self.number, self.pair, self.period, self.group = (
            x.tolist() for x in (groups.number, groups.pair, groups.period, groups.group)
        )
        self.over = groups.rules.supervisors.over[groups.place].tolist()
        self.stays = (self.excuses.fixed | task.fixed).tolist()
        self.is_wish = (groups.listed & task.bookable & ~self.excuses.fixed).tolist()
        self._cannot_run = cache(self._runs_too_often)

    def require(self) -> None:
        for a in range(self.groups.n_left):
            self._content(a)

    def _content(self, a: int) -> None:
        held, excuses, own = self.held, self.excuses, self.booked.own[a].tolist()
        takes, has_periods = int(self.groups.takes[a]), self.groups.has_periods
        needed = cache(lambda x: [excuses.both(held[x], each) for each in excuses.barring(NONE, x, NONE)])

        def could_go(x: int, number: int) -> bool:
            return self.number[x] > number and not self.stays[x]

        def ties_up(x: int, number: int, supervisor: int) -> list[Literal]:
            return (
                needed(x)
                if could_go(x, number) and (supervisor == NONE or self.over[x] != supervisor)
                else [held[x]]
            )

        @cache
        def is_sated(number: int, supervisor: int) -> Literal:
            """An excuse. With a place for each period, being tied up in that of the wish says it all."""
            full = self.booked.has(a, takes)
            if full == FALSE or (has_periods and takes >= len(self.groups.periods)):
                return FALSE
            self.formula.clause(~(sated := self.formula.boolean()), full)
            for x in own:
                if held[x] not in (reasons := ties_up(x, number, supervisor)):
                    self.formula.clause(~sated, ~held[x], *reasons)
            return sated

        for wish in (x for x in own if self.is_wish[x]):
            number, supervisor = self.number[wish], self.over[wish]
            has_it = [held[x] for x in own if self.pair[x] == self.pair[wish]]
            others = [x for x in own if self.pair[x] != self.pair[wish]]
            at_once = [x for x in others if has_periods and self.period[x] == self.period[wish]]
            tied_up = [each for x in at_once for each in ties_up(x, number, supervisor)]
            within = [
                x for x in others if supervisor != NONE and self.over[x] == supervisor and could_go(x, number)
            ]
            for puts_out, is_there in excuses.ways(wish):
                no_way = [*has_it, ~is_there, self._too_often(wish, puts_out)]
                barred = excuses.barring(wish, NONE, puts_out)
                self.formula.clause(*no_way, *tied_up, is_sated(number, supervisor), *barred)
                for x in within:
                    busy = (held[other] for other in at_once if other != x)
                    self.formula.clause(*no_way, ~held[x], *busy, *excuses.barring(wish, x, puts_out))

    def _too_often(self, wish: int, puts_out: int) -> Literal:
        if not self.groups.rationed[self.groups.place[wish]]:
            return FALSE
        return self._cannot_run(self.group[wish], NONE if puts_out == NONE else self.group[puts_out])

    def _runs_too_often(self, group: int, vacated: int) -> Literal:
        """An excuse: this group is empty, and its place has all the others it may, though one is left."""
        load, at_most, place = self.booked.load, self.excuses.at_most, int(self.groups.place_of[group])
        others = (x for x in self.groups.groups_at(place) if x != group)
        running = [(at_most([(y, -1) for y, _ in load[x]], -1 - (x == vacated)), -1) for x in others]
        enough = at_most(running, -int(self.groups.runs[place])) if running else TRUE
        return self.excuses.both(at_most(load[group], 0), enough)
