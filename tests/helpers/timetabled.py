"""Small markets with several places each, and everything about them by trying every assignment.

It goes by the definitions in docs/timetables.md, and uses nothing of the package but to build a `Market`.
"""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations, product

import matchsway as ms
from matchsway.market.rules.rule_set import RULES

MOST_ASSIGNMENTS = 3000


def numbered(ranking):
    numbers = {}
    for tie in ranking:
        numbers |= dict.fromkeys(tie, len(numbers) + 1)
    return numbers


@dataclass
class Day:
    """Every ranking is a list of ties."""

    left: dict
    right: dict
    seats: dict
    rules: dict = field(default_factory=dict)

    def market(self):
        return ms.Market(self.left, self.right, self.seats, **self.rules)

    @cached_property
    def offered(self):
        """The capacity of each group."""
        groups = {}
        for b, seats in self.seats.items():
            offer = self.rules.get("periods", {}).get(b, [None])
            own = offer if isinstance(offer, dict) else dict.fromkeys(offer)
            groups |= {(b, t): seats if n is None else min(n, seats) for t, n in own.items()}
        return groups

    def takes(self, a):
        usual, stated = len({t for _, t in self.offered}), self.rules.get("takes", {})
        return stated if isinstance(stated, int) else stated.get(a, usual)

    @cached_property
    def number(self):
        """Of each (person, place, period) that was asked for."""
        found = {}
        for a, ranking in self.left.items():
            own = self.rules.get("wishes", {}).get(a)
            for b, t in self.offered:
                if b in (numbers := numbered(own.get(t, []) if own else ranking)):
                    found[a, b, t] = numbers[b]
        return found

    def timetables(self, a):
        wishes = [each for each in self.number if each[0] == a]
        sets = (x for n in range(self.takes(a) + 1) for x in combinations(wishes, n))
        return [x for x in sets if self._is_a_timetable(a, x)]

    def _is_a_timetable(self, a, own):
        periods = [t for _, _, t in own if t is not None]
        return len({b for _, b, _ in own}) == len(own) <= self.takes(a) and len(set(periods)) == len(periods)

    def keeps_rules(self, given):
        rules, members = self.rules, {}
        for a, b, t in given:
            members.setdefault((b, t), set()).add(a)
        for (b, t), people in members.items():
            if not rules.get("minimums", {}).get(b, 0) <= len(people) <= self.offered[b, t]:
                return False
            for quota in (x for x in rules.get("quotas", ()) if b in x.get("at", [b])):
                if not quota.get("least", 0) <= len(people & {*quota["members"]}) <= quota.get("most", 99):
                    return False
            if any(len(people & {*x}) > 1 for x in rules.get("apart", ())):
                return False
            if any(0 < len(people & {*x}) < len(x) for x in rules.get("together", ())):
                return False
        runs = Counter(b for b, _ in members)
        loads = (
            (x, sum(b in x["offers"] for _, b, _ in given)) for x in rules.get("supervisors", {}).values()
        )
        return (
            all(runs[b] <= most for b, most in rules.get("runs", {}).items())
            and all(runs[b] for b in rules.get("must_run", ()))
            and all(x.get("minimum", 0) <= load <= x["capacity"] for x, load in loads)
            and all(self._is_a_timetable(a, [x for x in given if x[0] == a]) for a in self.left)
        )

    def _outranks(self, wish, other):
        if wish[1:] == other[1:]:
            rank = numbered(self.right[wish[1]])
            return rank[wish[0]] < rank[other[0]]
        both = (
            x for x in self.rules.get("supervisors", {}).values() if {wish[1], other[1]} <= {*x["offers"]}
        )
        ranks = [numbered(x["ranking"]) for x in both if "ranking" in x]
        return any(rank[wish[0]] < rank[other[0]] for rank in ranks)

    def objections(self, given, promised=frozenset(), pinned=frozenset()):
        for wish, number in self.number.items():
            own = {x for x in given if x[0] == wish[0]}
            if any(x[1] == wish[1] for x in own):
                continue
            worse = [x for x in own - pinned if self.number[x] > number]
            lower = [x for x in given - own - promised - pinned if self._outranks(wish, x)]
            if any(self.keeps_rules(given - {x, y} | {wish}) for x in [None, *worse] for y in [None, *lower]):
                yield wish[:2]

    @property
    def size(self):
        return math.prod(len(self.timetables(a)) for a in self.left)

    @cached_property
    def assignments(self):
        return [frozenset(sum(x, ())) for x in product(*map(self.timetables, self.left))]

    @cached_property
    def lawful(self):
        return list(filter(self.keeps_rules, self.assignments))

    def best(self, score, promised=frozenset(), pinned=frozenset(), wanted=lambda given: True):
        """The least score of an assignment with no objection, or None."""
        fitting = sorted((x for x in self.lawful if pinned <= x and wanted(x)), key=score)
        return next((score(x) for x in fitting if not any(self.objections(x, promised, pinned))), None)

    def unserved(self, given):
        counts = Counter(a for a, _, _ in given)
        return [sum(counts[a] < k for a in self.left) for k in range(1, 5)]

    def score(self, given, objective):
        numbers = Counter(self.number[x] for x in given)
        sums = [sum(self.number[x] for x in given if x[0] == a) for a in self.left]
        return (
            self.unserved(given)
            + {
                "ranks": [sum(sums)],
                "first": [-numbers[n] for n in range(1, 6)],
                "fairest": [numbers[n] for n in range(5, 0, -1)],
                "even": [max(sums), sum(sums)],
            }[objective]
        )

    def disturbance(self, given, published, is_promised):
        lost, had = [x for x in published - given if x[0] in self.left], {x[:2] for x in published}
        gains = [x for x in given if x[:2] not in had]
        owed = [x for x in lost if x in self.number and self.offered[x[1:]]]
        broken = [x for x in owed if not any(y[0] == x[0] and self.number[y] < self.number[x] for y in gains)]
        return [len(broken) * is_promised, len(lost), *self.unserved(given)]

    def is_full(self, given):
        counts, listed = Counter(x[0] for x in given), Counter(a for a, _ in {x[:2] for x in self.number})
        return all(counts[a] >= min(self.takes(a), max(listed[a], 1)) for a in self.left if self.left[a])

    def with_added(self, added):
        """So many more seats for each place or supervisor."""
        rules = dict(self.rules)
        if "supervisors" in rules:
            rules["supervisors"] = {
                s: {**x, "capacity": x["capacity"] + added[s]} for s, x in rules["supervisors"].items()
            }
        if "periods" in rules:
            rules["periods"] = {
                b: {t: n and n + added[b] for t, n in x.items()} if isinstance(x, dict) else x
                for b, x in rules["periods"].items()
            }
        day = replace(self, seats={b: n + added[b] for b, n in self.seats.items()}, rules=rules)
        day.assignments = self.assignments
        return day


def _in_ties(rng, names, tied):
    ranking = []
    for name in rng.sample(list(names), len(names)):
        if ranking and rng.random() < tied:
            ranking[-1].append(name)
        else:
            ranking.append([name])
    return ranking


def _some(rng, names, fewest, most):
    return rng.sample(list(names), min(rng.randint(fewest, most), len(names)))


def _quota(rng, day):
    limits = rng.choice([{"most": 0}, {"most": 1}, {"most": 1}, {"least": 1}, {"least": 2}])
    at = {"at": _some(rng, day.right, 1, 2)} if rng.random() < 0.5 else {}
    return [{"name": "some", "members": _some(rng, day.left, 1, 3), **at, **limits}]


def _periods(rng, day):
    names = ["Mon", "Tue", "Wed"][: rng.choice([2, 2, 3])]
    if rng.random() < 0.4:
        return dict.fromkeys(day.right, names)
    offers = {b: sorted(_some(rng, names, 1, 3), key=names.index) for b in day.right}
    return {
        b: {t: rng.choice([None, 1, 0]) for t in x} if rng.random() < 0.2 else x for b, x in offers.items()
    }


def _wishes(rng, day):
    def lists(a):
        own = [(b, t) for b, t in day.offered if b in numbered(day.left[a]) and rng.random() < 0.8]
        return {t: _in_ties(rng, [b for b, when in own if when == t], 0.2) for _, t in own}

    return {a: own for a in day.left if rng.random() < 0.8 and (own := lists(a))}


def _supervisors(rng, day):
    """It rewrites the lists of those whom it ranks for."""
    own = {
        "offers": _some(rng, day.right, 1, 3),
        "capacity": rng.randint(1, 4),
        "minimum": rng.choice([0, 0, 2]),
    }
    if rng.random() < 0.6:
        own["ranking"] = ranking = _in_ties(rng, day.left, 0.3)
        for b in own["offers"]:
            ties = ([a for a in tie if a in numbered(day.right[b])] for tie in ranking)
            day.right[b] = [tie for tie in ties if tie]
    return {"S": own}


STATING = {
    "supervisors": _supervisors,
    "minimums": lambda rng, day: {b: rng.choice([2, 2, 3]) for b in _some(rng, day.right, 1, 2)},
    "must_run": lambda rng, day: _some(rng, day.right, 1, 1),
    "quotas": _quota,
    "together": lambda rng, day: [_some(rng, day.left, 2, 2)],
    "apart": lambda rng, day: [_some(rng, day.left, 2, 3)],
    "takes": lambda rng, day: rng.choice([2, 2, 3, {a: rng.randint(0, 2) for a in day.left} | {"a0": 2}]),
    "periods": _periods,
    "runs": lambda rng, day: {b: rng.choice([1, 1, 2]) for b in _some(rng, day.right, 1, 3)},
    "wishes": _wishes,
}
assert list(STATING) == list(RULES), "a new rule needs a way to be stated here"
_KINDS = [("takes",), ("periods",), ("takes", "periods"), ("periods", "runs"), ("periods", "wishes")]
_OTHERS = list(STATING)[:6]
# Each kind of timetable: alone, with each other rule, and with all.
MATRIX = [(*kind, *others) for kind in _KINDS for others in ((), *combinations(_OTHERS, 1), _OTHERS)]


def random_day(rng, keys=None):
    if keys is None:
        keys = {*rng.choice(_KINDS), *rng.choice(_KINDS), *_some(rng, _OTHERS, 0, 3)}
    while True:
        people, places = (
            [f"a{i}" for i in range(rng.randint(3, 4))],
            [f"p{i}" for i in range(rng.randint(2, 4))],
        )
        left = {a: _in_ties(rng, _some(rng, places, 1, 3), 0.15) for a in people}
        tied = rng.choice([1, 1, 0.5, 0])
        right = {b: _in_ties(rng, [a for a in people if b in numbered(left[a])], tied) for b in places}
        day = Day(left, right, {b: rng.choice([0, 1, 1, 1, 2, 2, 2, 3]) for b in places})
        for key in (key for key in STATING if key in keys):
            day = replace(day, rules={**day.rules, key: STATING[key](rng, day)})
        if day.size <= MOST_ASSIGNMENTS:
            return day


def activity_day(rng, pupils, places, periods=3, seats=18, **rules):
    """A large one: six choices each, with uneven demand."""
    names, people = [f"w{j}" for j in range(places)], [f"s{i}" for i in range(pupils)]
    appeal = {b: rng.lognormvariate(0, 0.5) for b in names}
    left = {a: [[b] for b in sorted(names, key=lambda b: rng.expovariate(appeal[b]))[:6]] for a in people}
    right = {b: [[a for a in people if [b] in left[a]]] for b in names}
    when = {"periods": {b: [f"T{t}" for t in range(periods)] for b in names}} if periods else {}
    return Day(left, right, dict.fromkeys(names, seats), when | rules)
