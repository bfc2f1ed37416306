"""For each kind of rule, a way to add some of it to a small department."""

from dataclasses import replace
from itertools import combinations

from departments import random_department
from ruled import Ruled, random_ruled

from matchsway.market.rules.rule_set import OF_TIMETABLES, RULES

ONE_PLACE = [key for key in RULES if key not in OF_TIMETABLES]


def _some(rng, names, fewest=1, most=3):
    return rng.sample(list(names), min(rng.randint(fewest, most), len(names)))


def _quota(rng, department, name):
    limits = rng.choice(
        [{"most": 0}, {"most": 1}, {"most": 1}, {"least": 1}, {"least": 2}, {"least": 1, "most": 1}]
    )
    at = {"at": _some(rng, department.projects, 1, 2)} if rng.random() < 0.5 else {}
    return {"name": name, "members": _some(rng, department.students, 1, 4), **at, **limits}


def _on_people(key, item):
    def add(rng, department):
        items = [item(rng, department, f"set {i}") for i in range(rng.randint(1, 2))]
        return replace(department, on_people={**department.on_people, key: items})

    return add


ADDING = {
    "supervisors": lambda rng, department: department,  # their rankings shape the lists, so they come first
    "minimums": lambda rng, x: replace(
        x, minimums={b: rng.choice([1, 2, 2, 3]) for b in _some(rng, x.projects)}
    ),
    "must_run": lambda rng, x: replace(x, must_run=_some(rng, x.projects, 1, 1)),
    "quotas": _on_people("quotas", _quota),
    "apart": _on_people("apart", lambda rng, x, name: _some(rng, x.students, 2, 3)),
    "together": _on_people("together", lambda rng, x, name: _some(rng, x.students, 2, rng.choice([2, 2, 3]))),
}
# Each rule alone, each two, and all. A rule that has no entry above fails every test that has it.
MATRIX = [*combinations(ONE_PLACE, 1), *combinations(ONE_PLACE, 2), tuple(ONE_PLACE)]


def with_rules(rng, keys, opinions=None):
    if "supervisors" in keys:
        department = random_ruled(rng, opinions, minimums=rng.random() < 0.3)
        department = replace(department, minimums={}, must_run=[])
    else:
        plain = random_department(rng, opinions, largest=5)
        department = Ruled(plain.students, plain.projects, {})
    department.seats = {b: rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4]) for b in department.projects}
    for key in keys:
        department = ADDING[key](rng, department)
    return department
