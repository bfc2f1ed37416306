"""What the package exports."""

from matchsway.analysis.allocation import Allocation, allocate
from matchsway.analysis.explain import Explanation, explain
from matchsway.analysis.lottery import Lottery, lottery
from matchsway.analysis.odds import Odds, odds
from matchsway.analysis.overview import Overview
from matchsway.analysis.reasons.placement import Placement
from matchsway.analysis.results_file import write_results
from matchsway.analysis.revision.revision import Revision, revise
from matchsway.analysis.rule_costs import rule_costs
from matchsway.formats import read_market, read_matching
from matchsway.formats.companions.certificates import Certificate, certify
from matchsway.formats.companions.published import read_published
from matchsway.formats.companions.results import read_result
from matchsway.formats.writing.models import write_model
from matchsway.formats.writing.writers import write_market, write_matching, write_tickets
from matchsway.market.market import Market
from matchsway.market.matching import Matching
from matchsway.market.tickets import ticket
from matchsway.pages.audit import Audit, audit
from matchsway.pages.season_report import write_report
from matchsway.pages.timetables import write_timetables
from matchsway.questions.actions import Add, Delete, Forbid, Reorder, Seats, Split, Swap, Tiebreak
from matchsway.questions.edits import Edit
from matchsway.questions.goals import Exclude, Include, Placed, Stable, Unique, Unstable
from matchsway.season.season import Season, Step
from matchsway.solving.engine.result import Improvement, Result
from matchsway.solving.improve import improve
from matchsway.solving.solve import solve
from matchsway.stability.queries import (
    blocking_pairs,
    count_stable_matchings,
    rotations,
    stable_matching,
    stable_matchings,
    stable_pairs,
)
from matchsway.support.errors import InputError, InternalError

__all__ = [
    "Add",
    "Allocation",
    "Audit",
    "Certificate",
    "Delete",
    "Edit",
    "Exclude",
    "Explanation",
    "Forbid",
    "Improvement",
    "Include",
    "InputError",
    "InternalError",
    "Lottery",
    "Market",
    "Matching",
    "Odds",
    "Overview",
    "Placed",
    "Placement",
    "Reorder",
    "Result",
    "Revision",
    "Season",
    "Seats",
    "Split",
    "Stable",
    "Step",
    "Swap",
    "Tiebreak",
    "Unique",
    "Unstable",
    "allocate",
    "audit",
    "blocking_pairs",
    "certify",
    "count_stable_matchings",
    "explain",
    "improve",
    "lottery",
    "odds",
    "read_market",
    "read_matching",
    "read_published",
    "read_result",
    "revise",
    "rotations",
    "rule_costs",
    "solve",
    "stable_matching",
    "stable_matchings",
    "stable_pairs",
    "ticket",
    "write_market",
    "write_matching",
    "write_model",
    "write_report",
    "write_results",
    "write_tickets",
    "write_timetables",
]
