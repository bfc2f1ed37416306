"""For researchers: random markets, the paper's hardness constructions, and sweeps of experiments."""

from matchsway.research.clique import clique_to_include
from matchsway.research.construction import Construction
from matchsway.research.experiment import Run, run_experiment, sweep
from matchsway.research.generators import euclidean, mallows, master_list, school_choice, uniform, xor
from matchsway.research.hitting_set import hitting_set_to_unique
from matchsway.research.independent_set import independent_set_to_delete
from matchsway.research.rows import read_rows
from matchsway.research.simulations import (
    add_by_swap,
    delete_by_add,
    forbid_by_swap,
    reorder_by_swap,
    restricted_by_swap,
)

__all__ = [
    "Construction",
    "Run",
    "add_by_swap",
    "clique_to_include",
    "delete_by_add",
    "euclidean",
    "forbid_by_swap",
    "hitting_set_to_unique",
    "independent_set_to_delete",
    "mallows",
    "master_list",
    "read_rows",
    "reorder_by_swap",
    "restricted_by_swap",
    "run_experiment",
    "school_choice",
    "sweep",
    "uniform",
    "xor",
]
