"""Several places each: `allocate` beside a plain HiGHS model and beside fairpyx, and the other questions.

fairpyx needs a NumPy before 2, so it runs in the Python that MATCHSWAY_FAIRPYX_PYTHON names.
"""

import json
import os
import random
import subprocess
import time
from collections import Counter, defaultdict

import highspy

import matchsway as ms
from benchmarks.measure import best_seconds, header, row

SECONDS, SEATS, WISHES, PERIODS = 30, 18, 8, ("early", "middle", "late")
DAYS = {
    "300 pupils": {"pupils": 300},
    "2,000 pupils": {"pupils": 2000},
    "300, classes and friends": {"pupils": 300, "school": True},
    "2,000, classes and friends": {"pupils": 2000, "school": True},
    "300, at least 14 a group": {"pupils": 300, "minimum": 14},
    "300, all of those": {"pupils": 300, "minimum": 14, "school": True},
    "300, each runs twice": {"pupils": 300, "runs": 2},
    "2,000, each runs twice": {"pupils": 2000, "runs": 2},
    "150, each runs once": {"pupils": 150, "runs": 1},
}
_FAIRPYX = """
import json, sys, time, fairpyx
from fairpyx.algorithms import bidirectional_round_robin, iterated_maximum_matching, utilitarian_matching
lists, seats = json.load(sys.stdin)
values = {a: {b: 100 - own.index(b) if b in own else 0 for b in seats} for a, own in lists.items()}
unlisted = {a: set(seats) - set(own) for a, own in lists.items()}
found = {}
for method in (utilitarian_matching, iterated_maximum_matching, bidirectional_round_robin):
    instance = fairpyx.Instance(values, agent_capacities=3, item_capacities=seats, agent_conflicts=unlisted)
    started = time.perf_counter()
    given = fairpyx.divide(method, instance=instance)
    found[method.__name__] = given, time.perf_counter() - started
print(json.dumps(found))
"""


def day(
    pupils: int, school: bool = False, minimum: int = 0, runs: int = 3, periods: bool = True
) -> ms.Market:
    """A quarter more seats than are needed, and uneven demand. In a `school`, one in four has a friend."""
    rng, people = random.Random(pupils), [f"pupil {i}" for i in range(pupils)]
    appeal = {f"workshop {j}": rng.lognormvariate(0, 0.6) for j in range(round(3.75 * pupils / SEATS / runs))}
    left = {a: sorted(appeal, key=lambda b: rng.expovariate(appeal[b]))[:WISHES] for a in people}
    rules = {"periods": PERIODS, "runs": runs if runs < 3 else None} if periods else {"takes": 3}
    if school:
        rules["together"] = list(zip(people[::8], people[1::8], strict=False))
        rules["apart"] = list(zip(people[2::40], people[3::40], strict=False))
        rules["quotas"] = [
            {"name": i, "members": people[i : i + 25], "most": 3} for i in range(0, pupils, 25)
        ]
        left |= {b: rng.sample(left[a], WISHES) for a, b in rules["together"]}
    right = {b: [[a for a in people if b in left[a]]] for b in appeal}
    seats = dict.fromkeys(appeal, SEATS * (1 if periods else 3))
    return ms.Market(left, right, seats, minimums=dict.fromkeys(appeal, minimum), **rules)


def _plain_model(market: ms.Market) -> str:
    """A variable for each pupil, workshop and period. It is told that every timetable can be filled."""
    started, solver, sums = time.perf_counter(), highspy.Highs(), defaultdict(list)
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", float(SECONDS))
    solver.setOptionValue("mip_rel_gap", 0.0)
    sets = [(x["members"], x["most"]) for x in market.quotas] + [(x, 1) for x in market.apart]
    limited, minimums, runs = defaultdict(list), market.minimums, market.runs
    for i, (members, _) in enumerate(sets):
        for a in members:
            limited[a].append(i)
    x = {
        (a, b, t): solver.addBinary(obj=number)
        for a, own in market.left.items()
        for number, b in enumerate(own, 1)
        for t in PERIODS
    }
    for (a, b, t), variable in x.items():
        for key in (
            ("once", a, b),
            ("slot", a, t),
            ("group", b, t),
            *(("set", i, (b, t)) for i in limited[a]),
        ):
            sums[key].append(variable)
    running = defaultdict(list)
    for (kind, one, _), variables in sums.items():
        total = solver.qsum(variables)
        if kind == "group":
            running[one].append(is_open := solver.addBinary())
            solver.addConstrs(total <= SEATS * is_open, total >= minimums.get(one, 0) * is_open)
        else:
            solver.addConstr(
                total == 1 if kind == "slot" else total <= (sets[one][1] if kind == "set" else 1)
            )
    for b, most in runs.items():
        solver.addConstr(solver.qsum(running[b]) <= most)
    for a, other in market.together:
        solver.addConstrs(x[a, b, t] == x[other, b, t] for b in market.left[a] for t in PERIODS)
    solver.run()
    info, seconds = solver.getInfo(), time.perf_counter() - started
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return f"{info.objective_function_value:,.0f}, proven in {seconds:.1f} s"
    return f"{info.objective_function_value:,.0f}" if info.primal_solution_status == 2 else "none found"


def _allocated(market: ms.Market, objective: str = "ranks") -> str:
    found = ms.allocate(market, objective, time_limit=SECONDS)
    level = next((level for level in found.levels if not level.proven), found.levels[-1])
    if level.proven:
        return f"{level.value:,}, proven in {found.seconds:.1f} s"
    return f"{level.value:,}, bound {level.bound:,}" + f" ({level.kind})" * (level.kind != "ranks")


def allocating() -> None:
    ms.allocate(day(150, runs=2), time_limit=None)  # which compiles
    header("Day", "`allocate`", "Plain model", "`allocate`, `even`")
    for name, settings in DAYS.items():
        market = day(**settings)
        row(name, _allocated(market), _plain_model(market), _allocated(market, "even"))


def _figures(market: ms.Market, given: dict[str, list[str]], seconds: float) -> tuple[object, ...]:
    total = sum(market.left[a].index(b) + 1 for a, own in given.items() for b in own)
    return f"{Counter(map(len, given.values()))[3]:,}", f"{total:,}", f"{seconds:.2f}"


def beside_fairpyx() -> None:
    header("Pupils", "Method", "With 3 places", "Sum of choice numbers", "Seconds")
    for pupils in (300, 2000):
        market = day(pupils, periods=False)
        for method in (ms.allocate, ms.lottery):
            given = defaultdict(list)
            for a, b, _ in method(market).assignment:
                given[a].append(b)
            seconds = best_seconds(lambda: method(market).assignment)  # noqa: B023
            row(f"{pupils:,}", f"`{method.__name__}`", *_figures(market, given, seconds))
        if python := os.environ.get("MATCHSWAY_FAIRPYX_PYTHON"):
            asked = json.dumps([dict(market.left), dict(market.capacities)])
            done = subprocess.run(
                [python, "-c", _FAIRPYX], input=asked, capture_output=True, text=True, check=True
            )
            for name, (given, seconds) in json.loads(done.stdout).items():
                row(f"{pupils:,}", f"fairpyx `{name}`", *_figures(market, given, seconds))


def _revised(market: ms.Market, published: list[tuple[str, str, str]]) -> str:
    found = ms.revise(market, published, time_limit=SECONDS)
    broken, lost, *_ = found.levels
    proof = f"proven in {found.seconds:.1f} s" if found.proven else f"bounds {broken.bound} and {lost.bound}"
    return f"{broken.value} and {lost.value}, {proof}"


def changes() -> None:
    header("Day", "The most wanted is cancelled", "One with room, in one period", "Seats for a full day")
    for name in ("300, classes and friends", "2,000 pupils"):
        market = day(**DAYS[name])
        published = ms.allocate(market).assignment
        loads = Counter(b for _, b, _ in published).most_common()
        most, roomy = loads[0][0], next(b for b, n in loads if n < 2 * SEATS)
        fewer = ms.Market(**market.to_dict() | {"periods": market.periods | {roomy: PERIODS[:2]}})
        seats = ms.solve(
            market.with_capacities(dict.fromkeys(market.right, 13)), ms.Placed(), ms.Seats(), None, SECONDS
        )
        row(
            name,
            _revised(market.with_capacities({most: 0}), published),
            _revised(fewer, published),
            f"{seats.cost}, {'proven' if seats.status == 'optimal' else 'unproven'} in {seats.seconds:.1f} s",
        )


def main() -> None:
    for part in (allocating, beside_fairpyx, changes):
        part()
        print()
