"""Small random departments with rules, judged by trying every allocation and every move."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations_with_replacement
from math import inf

from departments import Department, grouped, random_department

import matchsway as ms


def _keeps_quota(quota, matching):
    counts = (
        sum(matching.get(a) == b for a in quota["members"])
        for b in set(matching.values())
        if b in quota.get("at", [b])
    )
    return all(quota.get("least", 0) <= n <= quota.get("most", n) for n in counts)


KEPT = {  # whether a matching keeps one item
    "quotas": _keeps_quota,
    "apart": lambda rivals, m: len({m[a] for a in rivals if a in m}) == sum(a in m for a in rivals),
    "together": lambda team, matching: len({matching.get(a) for a in team}) < 2,
}


def _less(stated, gone):
    if isinstance(stated, dict):
        return {key: _less(value, gone) for key, value in stated.items()}
    if isinstance(stated, list):
        return [_less(x, gone) for x in stated if not (isinstance(x, str) and x in gone)]
    return stated


@dataclass
class Ruled(Department):
    supervisors: dict = field(default_factory=dict)
    minimums: dict = field(default_factory=dict)
    must_run: list = field(default_factory=list)
    on_people: dict = field(default_factory=dict)  # quotas and the like, by their keys

    def market(self, **options):
        rules = {"supervisors": self.supervisors, "minimums": self.minimums, "must_run": self.must_run}
        return ms.Market(self.students, self.projects, self.seats, **rules, **self.on_people, **options)

    def supervisor_of(self, project):
        return next((s for s, own in self.supervisors.items() if project in own["offers"]), None)

    def load(self, matching, holder):
        offers = self.supervisors[holder]["offers"] if holder in self.supervisors else [holder]
        return sum(b in offers for b in matching.values())

    def broken(self, matching):
        """The projects and supervisors whose rules it breaks, and the keys of any other rules."""
        found = []
        for b in self.projects:
            n = self.load(matching, b)
            if n > self.seats[b] or 0 < n < self.minimums.get(b, 0) or (n == 0 and b in self.must_run):
                found.append(b)
        found += [key for key, items in self.on_people.items() for x in items if not KEPT[key](x, matching)]
        return found + [
            s
            for s, own in self.supervisors.items()
            if not own.get("minimum", 0) <= self.load(matching, s) <= own["capacity"]
        ]

    def outranks(self, a, b, other, where):
        """Whether `a`, going to project `b`, stands above someone who is at `where`."""
        if where == b:
            return self.number[b][a] < self.number[b][other]
        supervisor = self.supervisor_of(b)
        ranking = (
            supervisor
            and supervisor == self.supervisor_of(where)
            and self.supervisors[supervisor].get("ranking")
        )
        tier = {x: i for i, group in enumerate(ranking or ()) for x in group}
        return bool(tier) and tier[a] < tier[other]

    def objections(self, matching, promises=None):
        def can_move(a, b):
            exposed = [x for x in matching if x != a and (promises or {}).get(x) != matching[x]]
            victims = [None, *(x for x in exposed if self.outranks(a, b, x, matching[x]))]
            return any(
                not self.broken({x: y for x, y in {**matching, a: b}.items() if x != out}) for out in victims
            )

        return [(a, b) for a, b in self.wishes(matching) if can_move(a, b)]

    def disturbance(self, matching, published):
        """Broken promises, people moved, and minus the number placed."""
        moved = [
            (a, b) for a, b in published.items() if a in self.students and b not in (None, matching.get(a))
        ]
        broken = sum(
            bool(self.seats.get(b)) and self.number[a].get(matching.get(a), inf) >= self.number[a][b]
            for a, b in moved
            if b in self.number[a]
        )
        return [broken, len(moved), -len(matching)]

    @cached_property
    def lawful(self):
        return [matching for matching in self.allocations if not self.broken(matching)]

    @cached_property
    def unopposed(self):
        return [matching for matching in self.lawful if not self.objections(matching)]

    def edited(self, edits):
        """An edit is ("seats", holder) for one more, ("delete", agent) or ("forbid", pair)."""
        gone, cut = ({x for kind, x in edits if kind == each} for each in ("delete", "forbid"))

        def kept(owner, groups):
            groups = [
                [x for x in group if x not in gone and not {(owner, x), (x, owner)} & cut] for group in groups
            ]
            return [group for group in groups if group]

        students, projects = (
            {x: kept(x, groups) for x, groups in side.items() if x not in gone}
            for side in (self.students, self.projects)
        )
        supervisors = {
            s: {
                **own,
                "offers": [b for b in own["offers"] if b in projects],
                "capacity": own["capacity"] + edits.count(("seats", s)),
            }
            | ({"ranking": kept(s, own["ranking"])} if "ranking" in own else {})
            for s, own in self.supervisors.items()
        }
        seats = {b: self.seats[b] + edits.count(("seats", b)) for b in projects}
        minimums = {b: n for b, n in self.minimums.items() if b in projects}
        must_run = [b for b in self.must_run if b in projects]
        return Ruled(students, projects, seats, supervisors, minimums, must_run, _less(self.on_people, gone))

    def plans(self, kinds, cost, spared=(), goal_pairs=()):
        """Every edited department at this cost."""
        edits = {
            "seats": [*self.projects, *self.supervisors],
            "delete": [x for x in (*self.students, *self.projects) if x not in spared],
            "forbid": [(a, b) for a in self.students for b in self.number[a] if (a, b) not in goal_pairs],
        }
        single = [(kind, x) for kind in kinds for x in edits[kind]]
        return (self.edited(list(some)) for some in combinations_with_replacement(single, cost))


def random_ruled(rng, opinions=None, largest=5, minimums=True):
    """It always has a supervisor."""
    opinions = rng.random() < 0.6 if opinions is None else opinions
    plain = random_department(rng, opinions, largest)
    names = list(plain.projects)
    department = Ruled(
        plain.students, dict(plain.projects), {b: rng.choice([0, 1, 1, 2, 2, 3, 3]) for b in names}
    )
    cut = rng.randint(1, len(names))
    for s, offers in (("t0", names[:cut]), ("t1", names[cut : rng.randint(cut, len(names))])):
        own = {"offers": offers, "capacity": rng.randint(0, 4)}
        if minimums and rng.random() < 0.25:
            own["minimum"] = rng.randint(1, 2)
        if opinions and rng.random() < 0.7:
            own["ranking"] = grouped(rng, list(plain.students), rng.choice([0, 0.4]))
            for b in offers:
                groups = ([a for a in group if a in plain.number[b]] for group in own["ranking"])
                department.projects[b] = [group for group in groups if group]
        if offers:
            department.supervisors[s] = own
    if not minimums:
        return department
    least = {b: rng.choice([1, 2, 2, 3]) for b in names if rng.random() < 0.45}
    return replace(department, minimums=least, must_run=[b for b in names if rng.random() < 0.12])


def any_department(rng):
    if rng.random() < 0.5:
        return random_ruled(rng, largest=6)
    plain = random_department(rng)
    return Ruled(plain.students, plain.projects, plain.seats)


def a_season(rng, then=None):
    """Today's department, and what was published before some left, came, or lost places."""
    then = then or any_department(rng)
    published = dict(
        rng.choice(then.unopposed if then.unopposed and rng.random() < 0.7 else then.allocations)
    )
    for late in rng.sample(list(then.students), rng.randint(0, 1)):
        published.pop(late, None)
    gone = rng.sample([*then.students, *then.projects], rng.randint(0, 2))
    today = then.edited(
        [("delete", x) for x in gone]
        + [("forbid", pair) for pair in published.items() if rng.random() < 0.05]
    )
    seats = {b: max(n + rng.choice([0, 0, 0, -1, 1]), 0) for b, n in today.seats.items()}
    return replace(today, seats=seats), published
