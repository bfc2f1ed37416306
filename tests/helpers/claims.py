"""Every sentence of a reason or a cause, with what makes it true by the definitions.

A sentence that is not listed here fails, so a new wording needs its definition.
"""

import re
from dataclasses import dataclass, field, replace
from math import inf

from ruled import Ruled

import matchsway as ms

N, NTH, S, P, T = r"(\d+)", r"(?:joint )?(\d+)(?:st|nd|rd|th)", r"(s\d)", r"(p\d)", r"(t\d)"


def holds(text, definitions, seen):
    for words, definition in definitions.items():
        if found := re.fullmatch(words, text):
            seen.add(words)
            return definition(*(int(x) if x.isdecimal() else x for x in found.groups()))
    raise AssertionError(f"no definition of: {text}")


@dataclass
class Outcome:
    department: Ruled
    matching: dict
    seed: int = 0
    objective: str = ""  # by which it was chosen, if it was
    held: dict = field(default_factory=dict)
    published: dict | None = None
    promised: bool = False

    def at(self, holder, places=None):
        """Those at a project, or at any of a supervisor's."""
        offers = self.department.supervisors.get(holder, {}).get("offers", [holder])
        return [a for a, b in (self.matching if places is None else places).items() if b in offers]

    def most(self, holder):
        it = self.department
        return it.supervisors[holder]["capacity"] if holder in it.supervisors else it.seats.get(holder, 0)

    def least(self, holder):
        it = self.department
        return (
            it.supervisors[holder].get("minimum", 0)
            if holder in it.supervisors
            else it.minimums.get(holder, 0)
        )

    def wishing(self, b):
        return [a for a, wanted in self.department.wishes(self.matching) if wanted == b]

    def new_at(self, holder):
        return [a for a in self.at(holder) if a not in self.at(holder, self.published)]

    def short_without(self, a):
        return self.department.broken({x: b for x, b in self.matching.items() if x != a})

    def ways_in(self, a, b, promises):
        """Whom `a` could put out to have `b`, or None for nobody, if no minimum held `a` back."""
        it, own = self.department, self.matching.get(a)
        exposed = [x for x in self.matching if x != a and (promises or {}).get(x) != self.matching[x]]
        excused = {own, it.supervisor_of(own)}

        def fits(out):
            after = {x: y for x, y in {**self.matching, a: b}.items() if x != out}
            return all(x in excused and it.load(after, x) <= self.most(x) for x in it.broken(after))

        lower = (x for x in exposed if it.outranks(a, b, x, self.matching[x]))
        return [out for out in (None, *lower) if fits(out)]

    def about_choice(self, a, b):
        """The sentences that may follow the name of a choice."""
        it, taken, seats, rank = self.department, self.at(b), self.most(b), self.department.number[b]
        supervisor, promises = it.supervisor_of(b), self.published if self.promised else None
        theirs, own = self.at(supervisor) if supervisor else [], self.matching.get(a)
        below = [x for x in theirs if x != a and it.outranks(a, b, x, self.matching[x])]
        above = [x for x in theirs if it.outranks(x, self.matching[x], a, b)]
        objects, ways = (a, b) in it.objections(self.matching, promises), self.ways_in(a, b, promises)
        could = f"could take {S}(| in the place of someone ranked lower), but"
        needs = {
            f"{P} needs {N} to run and would then have too few": lambda x, n: (
                x == own and len(self.at(x)) == n == self.least(x)
            ),
            f"{P} must run and would then have nobody": lambda x: x in it.must_run and self.at(x) == [a],
            f"{T} must have at least {N} and would then have too few": lambda x, n: (
                a in self.at(x) and len(self.at(x)) == n == self.least(x)
            ),
        }
        return {
            f"is full: {N} asked for its {N} places?": lambda asked, n: (
                (asked, n, n) == (len(rank), seats, len(taken))
            ),
            f"In its list {S} is {NTH}, level with {N} (?:person|people) whom it took": lambda _, k, n: (
                k == rank[a] and n == sum(rank[x] == k for x in taken) > 0
            ),
            f"In its list {S} is {NTH}; the one whom it took is {NTH}": lambda _, k, last: (
                k == rank[a] > last and [rank[x] for x in taken] == [last]
            ),
            f"In its list {S} is {NTH}; the {N} whom it took are {NTH} or higher": lambda _, k, n, last: (
                k == rank[a] > last == max(rank[x] for x in taken) and n == len(taken)
            ),
            f"{N} others? ahead of {S} there would rather have it too": lambda n, _: (
                n == sum(rank[x] < rank[a] for x in self.wishing(b))
            ),
            f"The organiser gave out {N} places? there": lambda n: n == len(self.at(b, self.held)),
            f"has {N} free places?": lambda n: n == seats - len(taken) > 0,
            f"took {N} (?:person|people) whom it ranks below {S}": lambda n, _: (
                n == sum(rank[x] > rank[a] for x in taken)
            ),
            f"has room, and its supervisor, {T}, took someone ranked lower": lambda x: (
                x == supervisor and len(taken) < seats and below
            ),
            "This is an objection": lambda: objects,
            "is closed: it has no places": lambda: not seats,
            f"cannot run: it needs {N} and has only {N} places?": lambda least, n: (
                self.least(b) == least > n == seats
            ),
            f"did not run: it needs {N} and (?:only )?(\\w+) could come": lambda least, n: (
                not taken and self.least(b) == least > n == len(rank)
            ),
            f"did not run: it needs {N}, and only {N} would rather have it than .*": lambda least, n: (
                not taken and self.least(b) == least > n == len(self.wishing(b))
            ),
            f"did not run: it needs {N}, and was not among the groups that were chosen.*": lambda least: (
                not taken and self.least(b) == least
            ),
            f"has room, but its supervisor, {T}, takes nobody": lambda x: (
                x == supervisor and len(taken) < seats and not self.most(x)
            ),
            f"has room, but its supervisor is full: {T} takes at most {N}": lambda x, n: (
                x == supervisor
                and len(taken) < seats
                and len(theirs) == n == self.most(x)
                and a not in theirs
            ),
            f"{T} ranks all who got those places above {S}": lambda *_: above == theirs,
            f"{T} ranks all who got those places at least as high as {S}": lambda *_: not below,
            f"Those whom {T} ranks below {S} are in groups that cannot spare them": lambda *_: (
                below and all(self.matching[x] in self.short_without(x) for x in below)
            ),
            f"could take {S} only by taking a published place from someone else": lambda _: (
                not ways and self.ways_in(a, b, None)
            ),
            **{
                f"{could} {words}": lambda _, lower, *x, so=so: (
                    so(*x) and ways and bool(lower) == (None not in ways)
                )
                for words, so in needs.items()
            },
            f"Besides, ({'|'.join(re.sub(r'[()]', '', words) for words in needs)})": lambda text: holds(
                text, needs, set()
            ),
            **self.about_equals(a, b),
        }

    def about_equals(self, a, b):
        it, rank, full = self.department, self.department.number[b], len(self.at(b)) >= self.most(b)
        rivals = self.at(b) if full else self.at(it.supervisor_of(b))
        ranks = full or "ranking" in it.supervisors.get(it.supervisor_of(b), ())
        equals = [x for x in rivals if not (ranks and it.outranks(x, self.matching[x], a, b))]
        winners = equals if self.published is None or not full else [x for x in equals if x in self.new_at(b)]
        losers = [x for x in self.wishing(b) if rank[x] == rank[a] and x not in self.held] if full else [a]
        written = [x for group in it.projects[b] for x in group] if full else list(it.students)
        revised = self.published is not None

        def ticket(x):
            return ms.ticket(self.seed, x)

        def in_order(key):
            return max(map(key, winners)) < min(map(key, losers))

        return {
            "Among equals, the lowest tickets won": lambda: in_order(ticket),
            f"The last that did begins (\\w+), and {S}'s begins (\\w+)": lambda last, _, mine: (
                str(last) in max(map(ticket, winners))[:12] and str(mine) in ticket(a)[:12]
            ),
            "Among equals, those who were written first won": lambda: not full or in_order(written.index),
            f"{N} places? (?:was|were) given out anew": lambda n: n == len(self.new_at(b)),
            "Among equals, the places went to people who had already been given one there": lambda: (
                equals and all(self.published.get(x) == b for x in equals)
            ),
            "Among equals, the aim was to keep the published places and to move as few as possible": lambda: (
                revised
            ),
            "Among equals, places were chosen with the aim of placing the most, and then of [^.]+": lambda: (
                self.objective
            ),
            f"The tie-break would give {S} the place, but this allocation departs from it": lambda _: (
                ticket(a) < max(map(ticket, equals))
            ),
            f"The tie-break put {S} behind all who got a place there": lambda _: (
                ticket(a) > max(map(ticket, equals))
            ),
            "Among equals, the allocation was chosen as a whole": lambda: equals,
            **self.about_prices(a, b),
        }

    def about_prices(self, a, b):
        it, mine, given = self.department, self.department.profile(self.matching), f"Giving it to {S} would"
        others = [m for m in it.lawful if m.get(a) == b] if self.objective else []
        as_many = [m for m in others if len(m) >= len(self.matching)]

        def total(matching, but=None):
            return sum(it.number[x][y] for x, y in matching.items() if x != but)

        def at_worst(profile, k):
            return sum(n for number, n in profile.items() if number >= k)

        def first(_, n, k):
            tying = (p for p in map(it.profile, as_many) if all(p[j] >= mine[j] for j in range(1, k)))
            return all(p[k] <= mine[k] - n for p in tying)

        def fairest(_, n, k):
            tying = (p for p in map(it.profile, as_many) if all(p[j] <= mine[j] for j in range(k + 1, 9)))
            return all(at_worst(p, k) >= at_worst(mine, k) + n for p in tying)

        return {
            f"{given} leave one more person without any place": lambda _: others and not as_many,
            f"{given} leave another person without a place, and add at least {N} to.*": (
                lambda _, n: (
                    a not in self.matching
                    and all(len(m) <= len(self.matching) for m in others)
                    and all(total(m) >= total(self.matching) + n for m in as_many)
                )
            ),
            f"{given} be {N} choices? better, but others would move down at least {N} choices in all, "
            "or fewer would have a place": lambda _, gain, n: (
                gain == it.number[a][self.matching[a]] - it.number[a][b]
                and all(total(m, a) >= total(self.matching, a) + n for m in as_many)
            ),
            f"{given} mean at least {N} fewer {NTH} choices? in all, or place fewer.*": first,
            f"{given} put at least {N} more at their {NTH} choice or worse, or place fewer.*": fairest,
            f"Another allocation, just as good overall, gives it to {S} at another's expense": lambda _: any(
                it.score(m, self.objective) == it.score(self.matching, self.objective) for m in others
            ),
            f"A draw \\(seed {N}\\) chose this one": lambda seed: seed == self.seed,
        }

    def has_lost(self, a):
        number, before = self.department.number[a], self.published.get(a)
        after = self.matching.get(a)
        return before not in (None, after) and not number.get(after, inf) < number.get(before, 0)

    def about_change(self, a):
        """The parts of a cause."""
        it, then, before, after = self.department, self.published, self.published.get(a), self.matching.get(a)
        here = {x: b for x, b in then.items() if x in it.students and it.seats.get(b)}
        old, new = it.supervisor_of(before), it.supervisor_of(after)

        def left(holder, x):
            return holder in (after, new) and x in self.at(holder, then) and x not in self.at(holder)

        def had_room(b):
            return b == after and len(self.at(b, then)) - len(
                [x for x in self.at(b, then) if left(b, x)]
            ) < self.most(b)

        def put_out(holder, me, x):
            return me == a and left(holder, x) and x in it.students and self.has_lost(x)

        def exchange(names):
            circle = [a, *re.findall(S, names)]
            spots = [
                [(places[x], it.supervisor_of(places[x])) for x in circle] for places in (then, self.matching)
            ]
            return all(any(b == c or s == t is not None for c, t in spots[0]) for b, s in spots[1])

        return {
            f"{P} has closed": lambda b: b == before and not it.seats.get(b),
            f"{P} is not among their choices now": lambda b: b == before and b not in it.number[a],
            f"{P} no longer runs, as it needs {N}": lambda b, n: (
                b == before and not self.at(b) and self.least(b) == n > 1
            ),
            f"{P} has {N} places? for the {N} who were given one": lambda b, n, given: (
                b == before and self.most(b) == n < given == len(self.at(b, here))
            ),
            f"{T} takes at most {N}, and had been given {N}": lambda s, n, given: (
                s == old != new and self.most(s) == n < given == len(self.at(s, here))
            ),
            r"([pt]\d) would otherwise have too few": lambda x: (
                x in replace(it, seats=dict.fromkeys(it.seats, 99)).broken({**self.matching, a: before})
                and a in self.new_at(x)
            ),
            f"the place at {P} went to someone else": lambda b: (
                b == before and len(self.at(b)) == self.most(b) and self.new_at(b)
            ),
            f"{T} takes at most {N}, and that place went to someone else": lambda s, n: (
                s == old != new and len(self.at(s)) == n == self.most(s) and self.new_at(s)
            ),
            "the change was part of the revision as a whole": lambda: self.has_lost(a),
            f"{P} had room": lambda b: b == after and len(self.at(b, then)) < self.most(b),
            f"{P} had room, and runs now": lambda b: (
                b == after and not self.at(b, then) and self.least(b) > 1
            ),
            f"{S} withdrew from {P}": lambda x, b: left(b, x) and x not in it.students,
            f"{S} moved out of {P}": lambda x, b: left(b, x) and x in self.matching and not self.has_lost(x),
            f"{P} no longer has {S}": left,
            f"{P} had room, and {T} no longer has {S}": lambda b, s, x: had_room(b) and left(s, x),
            f"{P} ranks {S} above {S}": lambda b, me, x: put_out(b, me, x) and it.outranks(a, b, x, b),
            f"{P} had room, and {T} ranks {S} above {S}": lambda b, s, me, x: (
                had_room(b) and put_out(s, me, x) and it.outranks(a, b, x, then[x])
            ),
            rf"(?:p\d had room, and )?([pt]\d) has {S} instead of {S}, as part of the revision.*": put_out,
            r"this is an exchange of places with (.+)": exchange,
        }
