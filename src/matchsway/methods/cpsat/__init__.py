"""The general method: any goal with any action as one CP-SAT model.

An action supplies the edited market as literals and a cost (`edits.Edits`); a goal supplies
constraints over them. Neither knows which of the other it will meet.
"""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module

from matchsway import machine
from matchsway.methods.cpsat.edits import Edits, true_ones
from matchsway.methods.cpsat.formula import Formula, Value
from matchsway.methods.cpsat.solver import minimise
from matchsway.question import Aim, Question
from matchsway.search import Search

_BYTES_PER_CONSTRAINT = 1000  # in the model, its presolved copy and one thread's solver


def run(search: Search) -> None:
    question = search.question
    encoding = import_module(f"{__name__}.actions.{question.action}").Encoding
    size = _estimated_size(question, encoding.extra_size(question, search.ceiling))
    threads = min(machine.threads(), machine.free_memory() // (_BYTES_PER_CONSTRAINT * size))
    if threads < 1:
        search.notes.append(
            f"the exact model (about {size:,} constraints) would not fit in memory, so it was not built"
        )
        return
    edits: Edits = encoding(Formula(search.check), question, search.ceiling)
    matching = import_module(f"{__name__}.goals.{question.aim.split('-')[0]}").encode(edits)

    def offer(value: Value) -> None:
        witness = None if matching is None else question.lists.choice(true_ones(matching.held, value))
        search.offer(replace(edits.plan(value), witness=witness))

    minimise(search, edits.formula, edits.cost, offer, threads)


def _estimated_size(question: Question, extra: int) -> int:
    per_pair = {Aim.STABLE: 1, Aim.INCLUDE: 8, Aim.EXCLUDE: 8, Aim.UNIQUE: 20, Aim.UNSTABLE: 10}.get(
        question.aim, 40
    )
    matchings = {Aim.INCLUDE_EVERY: 2, Aim.EXCLUDE_EVERY: len(question.pairs)}.get(question.aim, 1)
    return 1 + matchings * (per_pair * question.lists.n_pairs + extra)
