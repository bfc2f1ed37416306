"""Every choice that an agent could make, as a path through a diagram.

A path goes *up* the agent's list, and gives each entry a role. A node is what must be remembered on the way:
the seats that are still to be filled, and how many entries so far are not behind. The next one to be put
behind has to pass all of those, at one swap each.

They are counted only up to the agent's *depth*, so that the diagram stays small. An agent that keeps a seat
free starts with the count at its depth. Both can only make a choice look cheaper than it is, so a bound
stays true. With a depth beyond the length of the list, nothing is left out.

An agent with one seat needs no count. It gains nothing by keeping an entry in front between its partner and
one that is behind, since to raise the partner past them all takes no more swaps.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from matchsway.market.lists import Lists
from matchsway.solving.pricing.tariff import AS_LISTED, BEHIND, DELETED, FRONT, PARTNER, REORDERED, Tariff
from matchsway.support.compiling.jit import kernel, lean_kernel
from matchsway.support.integers import Ints

Links = NDArray[np.uint32]  # compiled code need not test these for being negative

NOWHERE, TOP, FIRST = 0, 1, 2  # each agent numbers its own nodes, from FIRST on
PASSED = 3  # the column after the roles: how many swaps it takes to put the entry behind
NODE, MANNER = 0, 1


class Diagram(NamedTuple):
    layer: Links  # the nodes at which entry e gets its role are rows layer[e] to layer[e + 1] - 1
    nodes: Links  # a row has the node that each role leads to, and PASSED
    opening: Links  # agent x has the rows opening[x] to opening[x + 1] - 1 of `starts`
    starts: Links  # a row has the NODE at which a path starts, and its MANNER
    depth: Ints  # per agent


def draw(lists: Lists, tariff: Tariff, depth: Ints) -> Diagram:
    seats, counted, n_nodes = _shapes(lists, tariff, depth)
    n_starts = int(seats.sum()) + 4 * lists.n_agents
    diagram = empty_diagram(lists, depth, n_nodes, n_starts)
    _draw.compiled(lists, tariff, seats, counted, diagram)
    return filled_part(diagram)


def size_of(lists: Lists, tariff: Tariff, depth: Ints) -> int:
    """In nodes, at most."""
    return _shapes(lists, tariff, depth)[2]


def empty_diagram(lists: Lists, depth: Ints, n_nodes: int, n_starts: int) -> Diagram:
    shapes = len(lists.partner) + 1, (n_nodes, PASSED + 1), lists.n_agents + 1, (n_starts, 2)
    layer, nodes, opening, starts = (np.zeros(shape, np.uint32) for shape in shapes)
    return Diagram(layer, nodes, opening, starts, depth)


def filled_part(diagram: Diagram) -> Diagram:
    return diagram._replace(
        nodes=diagram.nodes[: diagram.layer[-1]], starts=diagram.starts[: diagram.opening[-1]]
    )


def most_nodes(lists: Lists, diagram: Diagram) -> int:
    """The length of an array that can hold a value for each node of any one agent."""
    return FIRST + int(np.diff(diagram.layer[lists.start]).max(initial=0))


def _shapes(lists: Lists, tariff: Tariff, depth: Ints) -> tuple[Ints, Ints, int]:
    """Per agent, the seats that need counting and the highest count of entries. Then the nodes in all."""
    lengths = lists.lengths.astype(np.int64)
    seats = np.where(lists.seats > lengths, 0, lists.seats)
    swapping = np.where(seats == 1, 2, np.minimum(depth, lengths + 1))
    counted = np.where((tariff.swap > 0) & (seats > 0), swapping, 1)
    reordering = seats * (tariff.fee[:, REORDERED] > 0)
    per_entry = (counted - 1) * np.minimum(counted - 1, seats) + seats + reordering + 4
    return seats, counted, int(lengths.astype(float) @ per_entry)


@kernel
def _draw(lists: Lists, tariff: Tariff, seats: Ints, counted: Ints, diagram: Diagram) -> None:
    """From the top of each list down, so that a node is made after those that it leads to."""
    row = n_starts = 0
    for x in range(len(seats)):
        length, room, last = lists.start[x + 1] - lists.start[x], seats[x], counted[x]
        roomy = lists.seats[x] > length  # it is never full, so its partners need no counting
        reordered, deleted = last + 1, last + 2  # these two stand in for a count
        affordable = tariff.most // max(tariff.swap[x], 1)
        undercounted = tariff.swap[x] > 0 and lists.seats[x] > 1 and diagram.depth[x] <= length
        above = np.zeros((room + 1, last + 3), np.uint32)  # the node for the seats to fill and the count
        above[0, :] = TOP
        here, base = np.zeros_like(above), row - FIRST
        for entry in range(lists.start[x], lists.start[x + 1]):
            diagram.layer[entry], below = row, lists.start[x + 1] - 1 - entry
            here[:, :] = NOWHERE
            for to_fill in range(room + 1):
                taken = room - to_fill
                for count in range(last + 3):
                    front = partner = behind = np.uint32(NOWHERE)
                    passed = 0
                    if count == deleted:
                        if tariff.fee[x, DELETED] and not to_fill:
                            behind = above[0, deleted]
                    elif count == reordered:
                        if tariff.fee[x, REORDERED] and room and taken <= below:
                            behind = above[to_fill, reordered]
                            if to_fill:
                                partner = above[to_fill - 1, reordered]
                    elif count == last:
                        if taken or roomy:
                            front = above[to_fill, last]
                            if to_fill or roomy:
                                partner = above[max(to_fill - 1, 0), last]
                            if undercounted:
                                behind, passed = front, diagram.depth[x]
                    elif taken <= count <= below and (taken > 0) == (count > 0) and not roomy:
                        behind, passed = above[to_fill, count], count
                        if count:  # the last entry that is not behind is a partner
                            front = above[to_fill, count + 1]
                        if to_fill:
                            partner = above[to_fill - 1, count + 1]
                    if front or partner or behind:
                        diagram.nodes[row, FRONT], diagram.nodes[row, PARTNER] = front, partner
                        diagram.nodes[row, BEHIND], diagram.nodes[row, PASSED] = (
                            behind,
                            min(passed, affordable),
                        )
                        here[to_fill, count] = row - base
                        row += 1
            above, here = here, above
        for to_fill in range(1 if roomy else room):  # with a seat to spare
            n_starts = _start(diagram, n_starts, above[to_fill, last], AS_LISTED)
        if not roomy:
            n_starts = _start(diagram, n_starts, above[room, 0], AS_LISTED)
        if tariff.fee[x, REORDERED] and room:
            n_starts = _start(diagram, n_starts, above[room, reordered], REORDERED)
        if tariff.fee[x, DELETED]:
            n_starts = _start(diagram, n_starts, above[0, deleted], DELETED)
        diagram.opening[x + 1] = n_starts
    diagram.layer[-1] = row


@lean_kernel
def _start(diagram: Diagram, n_starts: int, node: int, manner: int) -> int:
    diagram.starts[n_starts, NODE], diagram.starts[n_starts, MANNER] = node, manner
    return n_starts + (node != NOWHERE)
