"""Which fact to split a case on: one that the chances leave in doubt, and that much depends on."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from matchsway.questions.question import Question
from matchsway.questions.setting import EXCLUDING
from matchsway.solving.pricing.ascent import TOLL, Ascent
from matchsway.solving.pricing.smoothed import Reals
from matchsway.solving.pricing.tariff import DELETED, REORDERED, Fact

_DOUBTS = 0.05, 0.002  # the chance of the less likely answer; any real doubt goes before a faint one
_LEAST_TOLL = 0.02  # grains, so that doubts with no toll still count for something


def in_doubt(question: Question, ascent: Ascent) -> Fact | None:
    """None if every agent has made up its mind."""
    for least in _DOUBTS:
        for kind, chance, stake in _candidates(question, ascent):
            score = np.where(_doubt(chance) > least, _doubt(chance) * stake, 0)
            if score.max(initial=0) > 0:
                return Fact(kind, int(score.argmax()))
    return None


def _doubt(chance: Reals) -> Reals:
    return np.minimum(chance, 1 - chance).clip(0)


def _candidates(question: Question, ascent: Ascent) -> Iterator[tuple[str, Reals, Reals]]:
    """Kinds of fact, the most telling first, with the chance of each and what is at stake in it."""
    lists, tariff, chances, behind = question.lists, ascent.tariff, ascent.chances, ascent.behind()
    if question.aim in EXCLUDING:  # which agent of the pair does better
        excluded = np.zeros(len(behind))
        excluded[question.pairs] = excluded[lists.mirror[question.pairs]] = 1
        yield "behind", behind, excluded
    for kind, manner in (("deleted", DELETED), ("reordered", REORDERED)):
        yield kind, chances.manners[:, manner], np.sqrt(lists.seats + 1.0) * tariff.fee[:, manner]
    toll = ascent.position.prices[:, TOLL] + _LEAST_TOLL
    tolls = np.concatenate([toll, toll[lists.mirror[lists.n_pairs :]]])
    owner = lists.per_entry(np.arange(lists.n_agents))
    # An agent's cutoff says more than one pair does, above all where it pays for swaps or much is in doubt.
    unsettled = np.bincount(owner, _doubt(behind) * tolls, lists.n_agents) + chances.swaps * tariff.swap
    yield "behind", behind, unsettled[owner] * tolls
    yield "matched", ascent.matched(), toll
