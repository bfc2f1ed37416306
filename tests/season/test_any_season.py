"""Random steps, through the public interface, beside a plain record of what must hold after each.

The department is small, so objections, the least disturbance and each reason are judged by their definitions.
"""

import re
import tempfile
from collections import Counter
from math import inf
from pathlib import Path

from cases import randoms
from claims import LATER, Outcome, check_letter
from departments import OBJECTIVES
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from ruled import Ruled, any_department

import matchsway as ms

SEED, TAKEN, SEEN = 7, Counter(), set()
STEPS = "move pin release set_capacities set_minimums make_room withdraw take_back add cancel update publish"
STEPS = [*STEPS.split(), "choose", "keep_copy", "restore", "overfill", "withdraw", "publish"]
IN_TURN = [
    "overfill make_room",
    "pin release",
    "keep_copy set_capacities restore",
]  # or these are mostly refused
LATE = ["withdraw", "take_back", "set_capacities", "add"]


def department_of(market):
    def groups(ranking):
        return [tie if isinstance(tie, list) else [tie] for tie in ranking]

    given = market.to_dict()
    left, right = ({x: groups(mine) for x, mine in given[side].items()} for side in ("left", "right"))
    supervisors = {
        s: own | ({"ranking": groups(own["ranking"])} if "ranking" in own else {})
        for s, own in market.supervisors.items()
    }
    return Ruled(left, right, given["capacities"], supervisors, market.minimums, market.must_run)


class AnySeason(RuleBasedStateMachine):
    @initialize(rng=randoms)
    def start(self, rng):
        self.files = any_department(rng)
        while not self.files.unopposed:
            self.files = any_department(rng)
        self.season, self.rng = ms.Season(self.files.market(), seed=SEED), rng
        self.held, self.told, self.ever_told, self.copies, self.ever_held = {}, None, {}, {}, set()
        self.is_plain = True  # nothing has been set by hand, so the allocation must be the least disturbing
        self.choose()
        if rng.random() < 0.4:
            self.take("publish")

    def anyone(self):
        return self.rng.choice(list(self.season.market.left))

    def anywhere(self):
        return self.rng.choice(list(self.season.market.right))

    @rule(kinds=st.sampled_from([*STEPS, *IN_TURN]))
    def take_any(self, kinds):
        for kind in kinds.split():
            self.take(kind)

    def take(self, kind):
        before, record = self.season, dict(vars(self))
        matching, letters = dict(before.matching), self.letters(before)
        try:
            self.step = getattr(self, kind)()
        except ms.InputError:
            vars(self).update(record)
            return
        assert (dict(before.matching), self.letters(before)) == (matching, letters)
        if self.step.has_effect:
            TAKEN[kind] += 1
            self.check_the_step(kind, before)
            self.ever_held = {*self.ever_held, *self.held}

    @precondition(lambda self: self.told is not None)
    @rule(kinds=st.lists(st.sampled_from(LATE), min_size=2, max_size=4))
    def change_much_before_telling(self, kinds):
        for kind in kinds:
            self.take(kind)

    def apply(self, step):
        before, self.season = self.season, step.season
        present, now = self.season.market.left, self.season.matching
        self.held = {a: b for a, b in self.held.items() if a in present}
        if step.has_effect and hasattr(self, "first"):
            self.note_who_took_part(before, now)
        return step

    def note_who_took_part(self, before, now):
        season = self.season
        for a in season.market.left:
            is_as_told = (
                self.told is not None and a in self.remembered and (a in self.first or a in self.late)
            )
            if a not in before.market.left and not is_as_told:
                self.late = {**self.late, a: self.told is not None}
                self.first = {x: b for x, b in self.first.items() if x != a}
        if self.told is None and self.method == "lottery" and not season.moves.keys() - self.held.keys():
            again = ms.lottery(season.market, SEED, season.pins)
            if again.matching is None:  # a rule that was broken by hand stays broken, so nothing was drawn
                return
            unheld = [a for a in season.market.left if a not in self.held]
            if all(season.how(a) == "draw" for a in unheld) and any(
                now.get(a) != self.first.get(a, 0) for a in unheld
            ):
                assert all(now.get(a) == again.matching.get(a) for a in unheld)  # it was drawn again
                self.first = {a: b for a, b in self.first.items() if a in self.held} | {
                    a: now.get(a) for a in unheld
                }
                self.late = {a: x for a, x in self.late.items() if a in self.held}

    # The steps.

    def choose(self):
        method = self.rng.choice(["lottery", "lottery", *OBJECTIVES])
        step = self.season.choose(method)
        self.season = season = step.season
        self.method, self.is_plain = method, self.told is None and not self.held
        drawn = ms.lottery(season.market, SEED, season.pins) if method == "lottery" else None
        places = (
            drawn.matching if drawn else ms.allocate(season.market, method, season.pins, seed=SEED).matching
        )
        assert all(
            season.matching.get(a) == places.get(a) for a in season.market.left if a not in season.moves
        )
        self.first = {a: places.get(a) for a in season.market.left if a not in season.pins}
        self.first |= {a: drawn.provenance.later[a].first for a in (drawn.moved if drawn else ())}
        self.late = dict.fromkeys(season.pins, False)
        self.remembered = {*(self.told or ()), *season.market.left}  # until people are next told
        self.then = Outcome(department_of(season.market), dict(places), SEED, "" if drawn else method)
        return step

    def hold(self, how):
        a, b = self.anyone(), self.rng.choice([self.anywhere(), self.anywhere(), None])
        self.held, self.is_plain = {**self.held, a: b}, False
        return self.apply(how(a, b))

    def move(self):
        return self.hold(self.season.move)

    def overfill(self):
        load, seats = Counter(self.season.matching.values()), self.season.market.capacities
        full = [b for b in seats if 0 < seats[b] <= load[b]]
        a, b = self.anyone(), self.rng.choice(full or [None])
        self.held, self.is_plain = {**self.held, a: b}, False
        return self.apply(self.season.move(a, b))

    def pin(self):
        return self.hold(self.season.pin)

    def release(self):
        a = self.rng.choice([*self.held] or [self.anyone()])
        self.held = {x: b for x, b in self.held.items() if x != a}
        return self.apply(self.season.release(a))

    def set_capacities(self):
        holder = self.rng.choice([self.anywhere(), *self.season.market.supervisors])
        return self.apply(self.season.set_capacities({holder: self.rng.randint(0, 3)}))

    def set_minimums(self):
        return self.apply(self.season.set_minimums({self.anywhere(): self.rng.choice([0, 2])}))

    def make_room(self):
        load, seats = Counter(self.season.matching.values()), self.season.market.capacities
        overfilled = [b for b in seats if load[b] > seats[b]]
        return self.apply(self.season.make_room(self.rng.choice(overfilled or [self.anywhere()])))

    def withdraw(self):
        return self.apply(self.season.withdraw(self.anyone(), reason="left"))

    def take_back(self):
        a = self.rng.choice(self.season.withdrawn or [self.anyone()])
        step = self.season.take_back(a)
        self.held = self.held | {x: b for x, b in (step.season.pins | step.season.moves).items() if x == a}
        return self.apply(step)

    def add(self):
        places = list(self.season.market.right)
        choices = self.rng.sample(places, self.rng.randint(1, len(places)))
        return self.apply(self.season.add(f"s{self.rng.randint(6, 7)}", choices))

    def cancel(self):
        b = self.anywhere()
        step = self.season.cancel(b)
        self.held = {a: place for a, place in self.held.items() if a in step.season.pins | step.season.moves}
        assert b not in self.held.values()
        return self.apply(step)

    def update(self):
        gone = self.rng.sample(
            list(self.files.students), self.rng.randint(0, len(self.season.market.left) > 1)
        )
        step = self.season.update(self.files.edited([("delete", a) for a in gone]).market(), gone=gone)
        back = {
            a: b
            for a, b in (step.season.pins | step.season.moves).items()
            if a not in self.season.market.left
        }
        self.held = self.held | back
        return self.apply(step)

    def publish(self):
        step = self.season.tell()
        self.apply(step)
        assert list(step.season.log[-1].told) == [
            a
            for a in step.season.market.left
            if (a, step.season.matching.get(a)) not in (self.told or {}).items()
        ]
        self.told = {a: step.season.matching.get(a) for a in step.season.market.left}
        self.remembered = {*self.told}
        self.ever_told = {a: {*self.ever_told.get(a, ()), b} for a, b in self.told.items()}
        return step

    def keep_copy(self):
        step = self.season.keep_copy("A")
        self.copies = {
            key: getattr(self, key) for key in ("method", "first", "late", "then", "held", "season")
        }
        return self.apply(step)

    def restore(self):
        step, kept = self.season.restore("A"), self.copies
        present = self.season.market.left.keys()
        others = (
            kept["season"].market.left.keys(),
            step.season.market.left.keys(),
            present | (self.told or {}).keys(),
        )
        if any(people != present for people in others):
            raise ms.InputError("the record here does not follow that")
        assert step.season.matching == kept["season"].matching
        vars(self).update(kept, season=step.season, is_plain=False)
        return step

    # What must hold.

    @staticmethod
    def letters(season):
        return {a: season.explain(a).sentences for a in season.market.left}

    def check_the_step(self, kind, before):
        season, step, it = self.season, self.step, department_of(self.season.market)
        changed = {a for a in it.students if season.matching.get(a) != before.matching.get(a)}
        assert {change.left for change in step.changes} == changed
        assert season.log[:-1] == before.log
        assert list(season.log[-1].changes) == step.changes
        assert kind in ("choose", "restore") or all(change.cause for change in step.changes)
        if kind in ("move", "pin", "release", "keep_copy", "publish"):
            self.check_other_reasons_stay(kind, before, changed, it)
        if self.is_plain and kind not in ("publish", "keep_copy"):
            assert (it.broken(season.matching), it.objections(season.matching, self.told)) == ([], [])
            if self.told is not None:
                rivals = (m for m in it.lawful if not it.objections(m, self.told))
                least = min(it.disturbance(m, self.told) for m in rivals)
                assert it.disturbance(season.matching, self.told) == least

    def check_other_reasons_stay(self, kind, before, changed, it):
        season, about = self.season, {self.step.about} - {None}
        touched = {x.matching.get(a) for x in (before, season) for a in changed | about}
        touched |= {b for a in changed - about for b in it.number[a]}
        if self.step.about in self.ever_held:
            touched |= set(it.number[self.step.about])
        if it.minimums:  # whoever moves up no longer waits for a group that does not run
            touched |= {
                b
                for a in changed
                for b in it.number[a]
                if it.number[a][b] >= it.number[a].get(season.matching.get(a), inf)
            }
        touched |= {b for own in it.supervisors.values() if touched & {*own["offers"]} for b in own["offers"]}
        for a in season.matching:
            letter = season.explain(a).sentences
            if touched.isdisjoint(it.number[a]) and not (
                kind == "publish" and "promised place" in str(letter)
            ):
                assert letter == before.explain(a).sentences

    @invariant()
    def the_method_the_holds_and_the_promises_are_as_recorded(self):
        season, now = self.season, self.season.matching
        assert (season.method, season.told) == (self.method, self.told)
        assert season.pins | season.moves == self.held
        assert all(now.get(a) == b for a, b in self.held.items())
        untold = [
            a
            for a in season.market.left
            if self.told is not None and (a, now.get(a)) not in self.told.items()
        ]
        assert season.to_tell == untold

    @invariant()
    def each_place_knows_how_it_came_about(self):
        usual = "draw" if self.method == "lottery" else "objective"
        for a, b in self.season.matching.items():
            expected = ["hand"] if a in self.held else [usual] if self.first.get(a) == b else ["vacancy"]
            if expected == ["vacancy"] and not self.is_plain:  # they may have been released where they were
                expected += ["hand", "promise"]
            assert self.season.how(a) in expected

    @invariant()
    def every_reason_is_true(self):
        season = self.season
        if season.overview.breaches:  # an objection is defined only where the rules are kept
            return
        promises = season.work.promises
        outcome = Outcome(
            department_of(season.market),
            dict(season.matching),
            SEED,
            self.then.objective,
            self.held,
            promises,
            promises is not None,
            self.first,
            self.late,
            dict(season.work.provenance.by_hand),
            self.ever_told,
            self.then,
            season.work.intake.opened,
        )
        for a in season.market.left:
            check_letter(outcome, a, told := season.explain(a), SEEN)
            lost = set(re.findall(r"had been given (p\d)", told.verdict))
            assert lost <= self.ever_told.get(a, set()) - {season.matching.get(a)}
            if (
                self.told
                and a not in self.held
                and Outcome(outcome.department, outcome.matching, published=self.told).has_lost(a)
            ):
                assert self.told[a] in lost

    def teardown(self):
        with tempfile.TemporaryDirectory() as folder:
            self.season.save(path := Path(folder, "season.json"))
            again, content = ms.Season.open(path), path.read_bytes()
            again.save(path)
            assert path.read_bytes() == content
        assert (again.to_dict(), self.letters(again)) == (self.season.to_dict(), self.letters(self.season))


def test_any_season():
    run_state_machine_as_test(
        AnySeason, settings=settings(max_examples=settings().max_examples * 4, stateful_step_count=14)
    )
    assert set(TAKEN) == set(STEPS)  # a step may be refused, but none always is
    assert [words for words in LATER[:-1] if not any(words in each for each in SEEN)] == []
