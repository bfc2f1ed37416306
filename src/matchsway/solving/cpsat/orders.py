"""The edited order of each list, under all the actions that can change it.

Goals only ever ask that one part of a list be ahead of the rest: a *split*. If all splits of a list are
nested, sorting by how many of them put an entry ahead satisfies them with the fewest swaps. So the
model needs no variables for a whole order, and no constraints for transitivity.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists
from matchsway.questions.plan import ActionEdits
from matchsway.solving.cpsat.encoding import Encoding
from matchsway.solving.cpsat.formula import FALSE, TRUE, Formula, Literal, Value
from matchsway.support.integers import Ints

Content = list[tuple[Literal, ...]]  # per entry, literals of which any one shows that it is not wanted
Split = Sequence[Literal]  # per entry: it is ahead


class Liberty(NamedTuple):
    """While `literal` holds, the entries of each block of a list may take any order."""

    literal: Literal
    first: Sequence[int]  # per place in the list: the first place of its block


class OrderEncoding(Encoding):
    """An action either sells liberties, or overrides `charge` to price each two entries that change order."""

    def moves(self, agent: int) -> bool:
        return self.chosen[agent] != FALSE

    def liberty(self, agent: int) -> Liberty | None:
        return None

    def charge(self, agent: int, ahead: Split, liberties: Sequence[Liberty]) -> None:
        raise NotImplementedError

    def shortcut(self, agent: int, held: Split, above: Split) -> tuple[Content, list[Split]] | None:
        """A smaller form of `Orders.content` and its splits, for a list that no other action moves."""
        return None


class Orders:
    def __init__(self, formula: Formula, lists: Lists, encodings: Sequence[OrderEncoding]) -> None:
        self.formula, self.lists = formula, lists
        self.movers = [[each for each in encodings if each.moves(x)] for x in range(lists.n_agents)]
        self.splits: dict[int, list[Split]] = defaultdict(list)

    def _means(self, agent: int) -> tuple[list[tuple[OrderEncoding, Liberty]], OrderEncoding | None]:
        """The liberties, the narrowest first, and the action that charges for what they do not cover."""
        offers = [(each, each.liberty(agent)) for each in self.movers[agent]]
        liberties = sorted(((each, x) for each, x in offers if x), key=lambda pair: -sum(pair[1].first))
        return liberties, next((each for each, x in offers if x is None), None)

    def split(self, agent: int, ahead: Split) -> None:
        """Require that a movable agent ranks the entries with a true literal above the others."""
        formula = self.formula
        for other in self.splits[agent]:
            inside = formula.boolean()
            for mine, theirs in zip(ahead, other, strict=True):
                if mine != theirs:
                    formula.clause(~inside, ~mine, theirs)
                    formula.clause(inside, mine, ~theirs)
        self.splits[agent].append(ahead)
        sold, charging = self._means(agent)
        liberties = [liberty for _, liberty in sold]
        if charging:
            charging.charge(agent, ahead, liberties)
            return
        # The blocks of each liberty stay in order unless a wider one is bought.
        for k, first in enumerate([range(len(ahead)), *(liberty.first for liberty in liberties)]):
            wider = [liberty.literal for liberty in liberties[k:]]
            blocks = [[ahead[i] for i in block] for _, block in groupby(range(len(ahead)), first.__getitem__)]
            for earlier, later in pairwise(blocks if TRUE not in wider else ()):
                formula.clause(*wider, formula.all_of(*earlier), ~formula.any_of(*later))

    def content(self, agent: int, held: Split, above: Split) -> Content:
        """For goals that ask nothing else of a movable list than that its agent be content.

        `above[k]` says that the agent's seats are not filled by its first k entries in the original order.
        """
        movers = self.movers[agent]
        if len(movers) == 1 and (shortcut := movers[0].shortcut(agent, held, above)):
            self.splits[agent] += shortcut[1]
            return shortcut[0]
        kept = [
            TRUE if mine == TRUE else FALSE if room == FALSE else self.formula.boolean()
            for mine, room in zip(held, above, strict=False)
        ]
        for mine, keeps in zip(held, kept, strict=True):
            self.formula.clause(keeps, ~mine)
            self.formula.clause(keeps, ~above[-1])
        self.split(agent, kept)
        return [(~keeps, mine) for mine, keeps in zip(held, kept, strict=True)]

    def changes(self, value: Value) -> dict[str, ActionEdits]:
        orders: dict[str, dict[int, Ints]] = defaultdict(dict)
        for agent, splits in self.splits.items():
            behind = np.sum([[not value(x) for x in ahead] for ahead in splits], axis=0)
            final, now = np.argsort(behind, kind="stable"), np.arange(len(behind))
            sold, charging = self._means(agent)
            # The widest liberty that was bought goes as far as it can, and the rest is charged for.
            steps = [
                (each, final[np.argsort(np.asarray(liberty.first)[final], kind="stable")])
                for each, liberty in sold
                if value(liberty.literal)
            ][-1:]
            for each, order in [*steps, (charging, final)] if charging else steps:
                if (order != now).any():
                    orders[each.terms.action.kind][agent], now = self.lists.start[agent] + order, order
        return {kind: ActionEdits.of(mine) for kind, mine in orders.items()}
