"""Moves the prices up the slope of the smoothed bound, with Nesterov's momentum.

A step is in proportion to the heat, since the slope bends less when it is hot. So cooling turns long, rough
steps into short, fine ones, and no line search is needed. Many prices can hang on one choice and overshoot
together, so each has a *stride* of its own, which shrinks when its slope swings and otherwise grows.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from matchsway.market.lists import Lists
from matchsway.solving.pricing.diagram import Diagram
from matchsway.solving.pricing.exact import Prices
from matchsway.solving.pricing.smoothed import AgentScratch, Chances, Reals, choose, no_chances, scratch_for
from matchsway.solving.pricing.tariff import FRONT, PARTNER, Tariff
from matchsway.support.compiling.jit import lean_kernel
from matchsway.support.integers import NONE

TOLL, TILT = 0, 1  # the tilt is the left agent's share less half the toll
STEPS = 10  # in one round

_MOMENTUM = 0.97
_FIRST_STRIDE, _SHORTEST, _LONGEST = 0.3, 0.005, 0.45  # as shares of the heat
_SHRINK, _GROW = 0.85, 1.06
_SWING = -3e-3  # the product of two slopes in a row
_PARTS = 64  # of a grain for each agent, so that rounding loses little of the bound


class Position(NamedTuple):
    """The first four are per pair, for TOLL and TILT."""

    prices: Reals  # in grains
    ahead: Reals  # where the momentum leads, and the slope is taken
    slope: Reals
    stride: Reals
    lure: Reals  # per pair: taken off both agents' shares, to draw them to one matching; see `rounding`
    charges: Reals  # per entry, in FRONT and as a PARTNER, at the prices ahead


class RoundCounters(NamedTuple):
    """Of one round."""

    gain: float  # in the smoothed bound
    blur: float  # by how much smoothing lowers it
    estimate: float  # of the best bound that any prices give; it proves nothing


class Ascent:
    def __init__(self, lists: Lists, tariff: Tariff, diagram: Diagram, start: Prices, heat: float) -> None:
        self.lists, self.tariff, self.heat = lists, tariff, float(heat)
        prices = np.column_stack([start.toll, start.share - start.toll / 2]) / start.unit
        self.position = Position(
            prices,
            ahead=prices.copy(),
            slope=np.zeros_like(prices),
            stride=np.full_like(prices, _FIRST_STRIDE),
            lure=np.zeros(lists.n_pairs),
            charges=np.zeros((len(lists.partner), 2)),
        )
        self.chances = no_chances(lists)
        self.redraw(diagram)

    def redraw(self, diagram: Diagram) -> None:
        self.diagram, self._scratch = diagram, scratch_for(self.lists, diagram)

    def advance(self, pull: float = 0.0) -> RoundCounters:
        """With a `pull`, each step adds to the lure of a pair, in proportion to its chance."""
        state = self.position, self.chances, self._scratch
        return RoundCounters(
            *_advance.compiled(self.lists, self.tariff, self.diagram, *state, self.heat, pull)
        )

    def matched(self) -> Reals:
        """The chance of each pair."""
        lists, partner = self.lists, self.chances.roles[:, PARTNER]
        matched = (partner[: lists.n_pairs] + partner[lists.mirror[: lists.n_pairs]]) / 2
        if self.tariff.unpriced != NONE:  # its agents disagree, but that is not in doubt
            matched[self.tariff.unpriced] = 1
        return matched

    def behind(self) -> Reals:
        """The chance of each entry."""
        roles = self.chances.roles
        return 1 - roles[:, FRONT] - roles[:, PARTNER]

    def rounded(self) -> Prices:
        """In parts that are as fine as is of use, and that leave room for the largest cost."""
        tariff, prices = self.tariff, self.position.prices
        swaps = int(tariff.swap.max(initial=0)) * int(self.diagram.depth.max(initial=0))
        largest = max(swaps, int(tariff.fee.max(initial=0)), int(2 * abs(prices).max(initial=0))) + 1
        unit = max(min(_PARTS * self.lists.n_agents, tariff.most // largest), 1)
        toll, share = (
            np.rint(price * unit).clip(-tariff.most, tariff.most).astype(np.int64)
            for price in (prices[:, TOLL], prices[:, TOLL] / 2 + prices[:, TILT])
        )
        forbidding = np.minimum(tariff.forbid, tariff.most // unit) * unit
        return Prices(unit, np.where(tariff.forbid > 0, np.minimum(toll, forbidding), toll), share)


@lean_kernel
def _advance(
    lists: Lists,
    tariff: Tariff,
    diagram: Diagram,
    position: Position,
    chances: Chances,
    scratch: AgentScratch,
    heat: float,
    pull: float,
) -> tuple[float, float, float]:
    first = height = estimate = 0.0
    for step in range(STEPS):
        tolls = _set_charges(lists, position)
        height = choose(lists, tariff, diagram, position.charges, heat, chances, scratch) - tolls
        first = first if step else height
        estimate = _move(lists, tariff, position, chances.roles, heat, pull) - tolls
    for x in range(len(lists.seats)):
        estimate += chances.swaps[x] * tariff.swap[x]
        for manner in range(chances.manners.shape[1]):
            estimate += chances.manners[x, manner] * tariff.fee[x, manner]
    return height - first, estimate - height, estimate


@lean_kernel
def _set_charges(lists: Lists, position: Position) -> float:
    """Returns the sum of the tolls."""
    ahead, charges, tolls = position.ahead, position.charges, 0.0
    for pair in range(len(ahead)):
        other, toll, tilt = np.uint32(lists.mirror[pair]), ahead[pair, TOLL], ahead[pair, TILT]
        half = toll / 2 - position.lure[pair]
        charges[pair, FRONT], charges[pair, PARTNER] = toll, half + tilt
        charges[other, FRONT], charges[other, PARTNER] = toll, half - tilt
        tolls += toll
    return tolls


@lean_kernel
def _move(lists: Lists, tariff: Tariff, position: Position, roles: Reals, heat: float, pull: float) -> float:
    """Returns what all agents paid in charges, on average."""
    prices, ahead, paid = position.prices, position.ahead, 0.0
    for pair in range(len(prices)):
        if pair == tariff.unpriced:
            continue
        other = np.uint32(lists.mirror[pair])
        matched = (roles[pair, PARTNER] + roles[other, PARTNER]) / 2
        discord = roles[pair, PARTNER] - roles[other, PARTNER]
        times_paid = roles[pair, FRONT] + roles[other, FRONT] + matched
        paid += times_paid * ahead[pair, TOLL] + discord * ahead[pair, TILT]
        toll = ahead[pair, TOLL] + heat * _step(position, pair, TOLL, times_paid - 1)
        toll = min(max(toll, 0.0), float(tariff.forbid[pair] or tariff.most))
        tilt = ahead[pair, TILT] + heat * _step(position, pair, TILT, discord)
        ahead[pair, TOLL] = toll + _MOMENTUM * (toll - prices[pair, TOLL])
        ahead[pair, TILT] = tilt + _MOMENTUM * (tilt - prices[pair, TILT])
        prices[pair, TOLL], prices[pair, TILT] = toll, tilt
        position.lure[pair] += pull * heat * matched
    return paid


@lean_kernel
def _step(position: Position, pair: int, price: int, slope: float) -> float:
    swung = slope * position.slope[pair, price] < _SWING
    stride: float = position.stride[pair, price] * (_SHRINK if swung else _GROW)
    stride = min(max(stride, _SHORTEST), _LONGEST)
    position.stride[pair, price], position.slope[pair, price] = stride, slope
    return stride * slope
