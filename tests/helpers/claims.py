"""Every sentence of a reason or a cause, with what makes it true by the definitions.

A sentence that is not listed here fails, so a new wording needs its definition.
"""

import re
from dataclasses import dataclass, field, replace
from math import inf

from ruled import Ruled

import matchsway as ms

N, NTH, S, P, T = r"(\d+)", r"(?:joint )?(\d+)(?:st|nd|rd|th)", r"(s\d)", r"(p\d)", r"(t\d)"
AIMS = {"ranks": "high choices", "first": "first choice", "fairest": "low choice"}
LOSSES = {
    "it was then closed": "{b} has closed",
    "it was then no longer among your choices": "{b} is not among their choices now",
    f"it then ceased to run, as it needed {N}": "{b} no longer runs, as it needs {0}",
    f"it then had {N} places? for the {N} who were given one": (
        "{b} has {0} places for the {1} who were given one"
    ),
    f"{T} could then take at most {N}, and had been given {N}": (
        "{0} takes at most {1}, and had been given {2}"
    ),
    r"([pt]\d) would have had too few without you": "{0} would otherwise have too few",
    "the place went to someone else": "the place at {b} went to someone else",
    f"{T} could then take at most {N}, and that place went to someone else": (
        "{0} takes at most {1}, and that place went to someone else"
    ),
    "the allocation was then revised as a whole": "the change was part of the revision as a whole",
}
# These need a season, and the last also a ranking that changes during it.
LATER = ("has since fixed", "first placed at", "choices could count", "before a later change")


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
    # In a season. Otherwise they follow from the rest.
    first: dict | None = None  # what the first allocation gave those who took part in it
    late: dict = field(default_factory=dict)  # of the others: whether the results were out when they came
    beneath: dict = field(default_factory=dict)  # what the held had before
    ever_told: dict = field(default_factory=dict)
    then: "Outcome | None" = None  # of the first allocation
    unlisted: tuple = ()  # pairs that were opened by hand
    ties: str = "tickets"

    def __post_init__(self):
        self.in_a_season = self.first is not None
        if self.first is None:
            start = self.matching if self.published is None else self.published
            self.first = {a: start.get(a) for a in self.department.students if a not in self.held}
            if None in (self.published or {}).values():
                self.late = {a: True for a in self.department.students if a not in self.published}

    def waiting(self, b):
        number = self.department.number
        return [a for a in self.wishing(b) if number[a][b] < number[a].get(self.beneath.get(a), inf)]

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
        not_above = {x for x in theirs if not it.outranks(x, self.matching[x], a, b)}
        objects, ways = (a, b) in it.objections(self.matching, promises), self.ways_in(a, b, promises)
        could = "could take you(| in the place of someone ranked lower), but"
        unheld = [x for x in taken if x not in self.held and x in self.first and self.first[x] == b]
        listing = [x for x in rank if (x, b) not in self.unlisted]
        firsts = [x for x in listing if it.number[x][b] == 1]
        joint = any(len(it.students[x][0]) > 1 for x in firsts)
        full, people = f"is full: it has {N} places?, and is", f"{N} (?:person|people)"
        first = "(the first|a first or joint first) choice of"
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
            f"{full} {first} {people}": lambda n, which, k: (
                (n, k, which != "the first") == (seats, len(firsts), joint) and len(taken) >= n
            ),
            f"{full} {first} {people} and a later choice of {N} more": lambda n, which, k, more: (
                (n, k, k + more, which != "the first") == (seats, len(firsts), len(listing), joint)
                and len(taken) >= n
            ),
            f"{full} a later choice of {people}": lambda n, k: (
                (n, k, firsts) == (seats, len(listing), []) and len(taken) >= n
            ),
            "It ranks you level with the last who won a place": lambda: max(map(rank.get, taken)) == rank[a],
            "It ranks all who won a place above you": lambda: (
                all(rank[x] < rank[a] for x in unheld) and any(rank[x] < rank[a] for x in taken)
            ),
            f"has {N} free places?": lambda n: n == seats - len(taken) > 0,
            f"took {people} whom it ranks below you": lambda n: n == sum(rank[x] > rank[a] for x in taken),
            f"has room, and its supervisor, {T}, took someone ranked below you": lambda x: (
                x == supervisor and len(taken) < seats and below
            ),
            "You have grounds for an objection": lambda: objects,
            "is closed": lambda: not seats,
            f"cannot run: it needs {N} and has only {N} places?": lambda least, n: (
                self.least(b) == least > n == seats
            ),
            f"does not run: it needs {N}, and only {N} could come": lambda least, n: (
                not taken and self.least(b) == least > n == len(rank)
            ),
            f"does not run: it needs {N}, and (?:only )?(\\w+) (?:is|are) waiting for it": lambda least, n: (
                not taken and self.least(b) == least > len(self.waiting(b)) == (0 if n == "nobody" else n)
            ),
            f"does not run: it needs {N}, and was not among the groups that were chosen.*": lambda least: (
                not taken and self.least(b) == least
            ),
            f"has room, but its supervisor, {T}, takes nobody": lambda x: (
                x == supervisor and len(taken) < seats and not self.most(x)
            ),
            f"has room, but its supervisor, {T}, takes at most {N} and is full": lambda x, n: (
                x == supervisor
                and len(taken) < seats
                and len(theirs) >= n == self.most(x)
                and a not in theirs
            ),
            f"{T} ranks all who won those places above you": lambda _: all(map(self.is_given, not_above)),
            f"{T} ranks all who won those places at least as high as you": lambda _: not below,
            f"Those whom {T} ranks below you are in groups that cannot spare them": lambda _: (
                below and all(self.matching[x] in self.short_without(x) for x in below)
            ),
            "could take you only by taking a promised place from someone else": lambda: (
                (not ways and self.ways_in(a, b, None))
                or (not objects and (a, b) in it.objections(self.matching))
            ),
            **{
                f"{could} {words}": lambda lower, *x, so=so: (
                    so(*x) and ways and bool(lower) == (None not in ways)
                )
                for words, so in needs.items()
            },
            f"Besides, ({'|'.join(re.sub(r'[()]', '', words) for words in needs)})": lambda text: holds(
                text, needs, set()
            ),
            **self.about_equals(a, b),
        }

    def is_given(self, x):
        """Whether the organiser may have given them their place. One who was released may still have it."""
        return x in self.held or (self.in_a_season and self.first.get(x) != self.matching[x])

    def about_equals(self, a, b):
        it, full = self.department, len(self.at(b)) >= self.most(b)
        rivals = self.at(b) if full else self.at(it.supervisor_of(b))
        ranks = full or "ranking" in it.supervisors.get(it.supervisor_of(b), ())
        equals = [x for x in rivals if not (ranks and it.outranks(x, self.matching[x], a, b))]
        winners = [x for x in equals if self.first.get(x) == self.matching[x]]
        unheld = [x for x in winners if x not in self.held]
        confirmed = [x for x in rivals if x in self.held and self.beneath.get(x) == self.matching[x]]
        since = [x for x in equals if x not in winners and (x not in self.held or x in confirmed)]
        written = list(it.students) if not full else [x for group in it.projects[b] for x in group]
        competed = a not in self.late and it.number[a][b] < it.number[a].get(self.first.get(a), inf)
        places, where = "(?:Among equals, p|P)laces", r"(?:there|with t\d)"

        by_lottery = rf"{places} went by lottery \(draw number {N}\)"
        later = f"{N} places? there (?:was|were) given out later"

        def ticket(x):
            return ms.ticket(self.seed, x)

        def is_last(start):
            last = [x for x in winners if str(start) in ticket(x)[:12]]
            return last and max(map(ticket, [*unheld, *last])) == ticket(last[0]) < ticket(a)

        def as_many(n, people):
            return 0 < n <= len(people) if self.in_a_season else n == len(people)

        return {
            f"The organiser gave out {N} places? {where}": lambda n: (
                sum(x in self.held for x in rivals) - len(confirmed) <= n <= sum(map(self.is_given, rivals))
            ),
            f"The organiser has since fixed {N} places? {where}": lambda n: 0 < n <= len(confirmed),
            rf"{by_lottery} to the lowest tickets, and yours begins (\w+)": (
                lambda seed, mine: seed == self.seed and str(mine) in ticket(a)[:12] and competed and winners
            ),
            r"The last to win there begins (\w+)": is_last,
            f"{places} went to those who were listed first": lambda: (
                not full or max(map(written.index, winners)) < written.index(a)
            ),
            f"{N} places? {where} (?:was|were) given out later": lambda n: as_many(n, since),
            f"{later}, to .+ ahead of you on its waiting list": lambda n: as_many(
                n, [x for x in since if self.turn(b, x) < self.turn(b, a)]
            ),
            "Places had already been promised to others": lambda: any(
                self.published.get(x) == self.matching[x] for x in equals
            ),
            "Places had already been (promised|given out) before your choices could count": lambda how: (
                self.late[a] == (how == "promised") and equals
            ),
            "Its places were given out again after a later change": lambda: self.has_had(a, b),
            f"You were first placed at {P}, so did not compete for what you liked no better": lambda x: (
                self.first[a] == x and not competed
            ),
            "After the results were out, we aimed to move as few people as possible": lambda: (
                self.published is not None
            ),
            "We aimed to place as many people as possible, and then to ([^.]+)": lambda aim: (
                AIMS[self.objective] in aim and competed and winners
            ),
            "The tie-break would give you the place, but this allocation departs from it": lambda: (
                ticket(a) < max(map(ticket, equals))
            ),
            "The tie-break put you behind all who won a place there": lambda: (
                ticket(a) > max(map(ticket, equals))
            ),
            "Its places had been given out before a later change": lambda: self.in_a_season and winners,
            "Among equals, the places were chosen as a whole": lambda: equals,
            **(self.then or self).about_prices(a, b),
        }

    def turn(self, b, x):
        """On the waiting list of `b`."""
        written = [y for group in self.department.projects[b] for y in group]
        return self.department.number[b][x], written.index(x) if self.ties == "order" else ms.ticket(
            self.seed, x
        )

    def has_had(self, a, b):
        return b in (self.first.get(a), (self.published or {}).get(a), *self.ever_told.get(a, ()))

    def about_prices(self, a, b):
        it, mine, given = (
            self.department,
            self.department.profile(self.matching),
            f"Giving you {b} would have",
        )
        others = [m for m in it.lawful if m.get(a) == b] if self.objective else []
        as_many = [m for m in others if len(m) >= len(self.matching)]

        def total(matching):
            return sum(it.profile(matching).elements())

        def top(profile, k):
            return sum(n for number, n in profile.items() if number <= k)

        def is_worse(m):
            return it.score(m, self.objective) > it.score(self.matching, self.objective)

        equal = "been as good overall, but at another person's expense"
        prices = {
            "left one more person with no place": lambda: others and not as_many,
            "left another person with no place": lambda: (
                a not in self.matching and all(self.matching.keys() - m.keys() for m in others)
            ),
            "cost others more than you gained": lambda: all(total(m) > total(self.matching) for m in as_many),
            "meant fewer people with their first choice, or with any place": lambda: all(
                it.profile(m)[1] < mine[1] for m in as_many
            ),
            "meant fewer people with a high choice, or with any place": lambda: all(
                is_worse(m) and any(top(it.profile(m), k) < top(mine, k) for k in mine) for m in as_many
            ),
            "meant more people with a low choice, or with no place": lambda: (
                self.objective == "fairest" and all(map(is_worse, as_many))
            ),
            f"{equal}(?:, so a draw decided)?": lambda: not all(map(is_worse, others)),
        }
        return {f"{given} {words}".replace(b, r"p\d", 1): so for words, so in prices.items()}

    def about_loss(self, a, seen):
        """What follows "You had been given …, but", for the same cause as one of those of a change."""
        causes, b = self.about_change(a), self.published[a]
        return {
            words: lambda *x, cause=cause: holds(cause.format(*x, b=b), causes, seen)
            for words, cause in LOSSES.items()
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


def check_letter(outcome, a, told, seen):
    """Each better choice, and what the letter makes of them."""
    it, own = outcome.department, outcome.matching.get(a)
    assert not re.search(r"s\d", " ".join(told.sentences))
    assert ("The organiser decided this." in told.sentences) == (a in outcome.held)
    assert sorted(x.right for x in told.better) == sorted(b for x, b in it.wishes(outcome.matching) if x == a)
    has = re.search(
        rf"[Yy]ou have (no place|p\d)(?:, your {NTH} choice|, which you did not list)?\.", told.verdict
    )
    assert has[1] == (own or "no place")
    assert has[2] in (None, str(it.number[a].get(own)))
    said = []
    for refusal in told.better if a not in outcome.held else ():
        definitions = outcome.about_choice(a, refusal.right)
        opening, text = refusal.sentence.removesuffix(".").split(" choice) ", 1)
        assert re.fullmatch(rf"{refusal.right} \(your (joint )?{it.number[a][refusal.right]}..", opening)
        for sentence in text.split(". "):
            assert holds(sentence, definitions, seen), (sentence, refusal.sentence, a, outcome)
        said += refusal.sentence.removesuffix(".").split(". ")
    for sentence in (
        " ".join(told.sentences[1:]).removesuffix(".").split(". ") if a not in outcome.held else ()
    ):
        assert sentence in ("", *said) or holds(sentence, _about_the_rest(outcome, a, told, said), seen), (
            sentence,
            a,
            outcome,
        )


def _about_the_rest(outcome, a, told, said):
    it, rest = outcome.department, told.better[3:]

    def has_room(b):
        supervisor, load = it.supervisor_of(b), len(outcome.at(b))
        fits = load < outcome.most(b) and (load or outcome.least(b) <= 1) and b not in it.number[a]
        return fits and (not supervisor or len(outcome.at(supervisor)) < outcome.most(supervisor))

    def stands(joint, position, names):
        def ahead(b):
            if joint or (outcome.ties == "order" and outcome.objective):
                return [x for x in outcome.waiting(b) if it.number[b][x] < it.number[b][a]]
            return [x for x in outcome.waiting(b) if outcome.turn(b, x) < outcome.turn(b, a)]

        return all(len(ahead(b)) + 1 == int(position) for b in re.findall(P, names))

    return {
        r"Giving you (p\d(?:, p\d)* or p\d) (would have .*)": lambda names, cost: all(
            f"Giving you {b} {cost}" in said for b in re.findall(P, names)
        ),
        rf"{P} \(your .*\) (is full|does not run|.*)": lambda b, state: (
            [x.right for x in rest] == [b]
            and (state == "is full") == (rest[0].reason in ("full", "tied"))
            and (state == "does not run")
            == (not outcome.at(b) and rest[0].reason in ("closed", "not_running"))
        ),
        "On the waiting lists?, you are (.*)": lambda text: (
            a not in outcome.matching
            and all(stands(*x) for x in re.findall(r"(joint )?(\d+).. for ((?:p\d(?:, | and )?)+)", text))
        ),
        "Outside your choices, there is still room at (.*)": lambda names: (
            a not in outcome.matching
            and all(map(has_room, re.findall(P, names)))
            and len(re.findall(P, names)) == min(sum(map(has_room, it.projects)), 3)
        ),
        "We have no choice from you that we could use": lambda: not it.number[a],
    }
