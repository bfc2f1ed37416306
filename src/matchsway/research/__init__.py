"""For researchers: random markets, the paper's hardness constructions, and sweeps of experiments.

`sweep` lists the runs, `run_experiment` makes them and saves a row for each, and `ask_again` leads from a row
back to its question. `summarise` and `plot` take the rows together.
"""

from matchsway.research.clique import clique_to_include
from matchsway.research.construction import Construction
from matchsway.research.experiment import run_experiment
from matchsway.research.figures import plot
from matchsway.research.generators import euclidean, mallows, master_list, school_choice, uniform, xor
from matchsway.research.hitting_set import hitting_set_to_unique
from matchsway.research.independent_set import independent_set_to_delete
from matchsway.research.instances import Instance, ask_again
from matchsway.research.own import named
from matchsway.research.rows import read_rows
from matchsway.research.runs import Run, sweep
from matchsway.research.simulations import (
    add_by_swap,
    delete_by_add,
    forbid_by_swap,
    reorder_by_swap,
    restricted_by_swap,
)
from matchsway.research.summary import summarise

__all__ = [
    "Construction",
    "Instance",
    "Run",
    "add_by_swap",
    "ask_again",
    "clique_to_include",
    "delete_by_add",
    "euclidean",
    "forbid_by_swap",
    "hitting_set_to_unique",
    "independent_set_to_delete",
    "mallows",
    "master_list",
    "named",
    "plot",
    "read_rows",
    "reorder_by_swap",
    "restricted_by_swap",
    "run_experiment",
    "school_choice",
    "summarise",
    "sweep",
    "uniform",
    "xor",
]
