"""Replay a result that was saved with --json: check its edits, cost and goal, and any certificate."""

from __future__ import annotations

import argparse

from matchsway.cli import inputs
from matchsway.cli.terminal import NO, YES, say, show_json, verdict
from matchsway.formats.companions.certificates import Certificate, is_covered, read_certificate
from matchsway.formats.companions.results import Refuted, read_result
from matchsway.solving.engine.result import FORMAT, Result
from matchsway.support.wording import counted


def configure(parser: argparse.ArgumentParser) -> None:
    inputs.add_market(parser)
    parser.add_argument("result", metavar="RESULT", help="the output of matchsway solve ... --json")
    parser.add_argument("--certificate", metavar="FILE", help="check the lower bound too, with this proof")
    inputs.add_json(parser)


def run(args: argparse.Namespace) -> int:
    result, certificate, fault = read_result(args.result), None, None
    given = inputs.Inputs(args)
    given.tell_notices()
    try:
        result = result.replayed(given.market)
        if args.certificate:
            certificate = read_certificate(args.certificate, result)
    except Refuted as refuted:
        fault = str(refuted)
    if certificate and not certificate.complete:
        claim = "that there is no plan" if result.status == "infeasible" else f"{certificate.claimed:,}"
        fault = f"the certificate proves a bound of only {certificate.bound:,}, and the result claims {claim}"
    if args.json:
        checked = {"bound_checked": bool(certificate and certificate.complete)}
        proven = {"certified_bound": certificate.bound} if certificate else {}
        show_json({"format": FORMAT, "verified": not fault, "fault": fault, **checked, **proven})
    elif fault:
        verdict(f"Not verified: {fault}.")
    else:
        verdict(_replayed(result, certificate))
        say(_proven(result, certificate) if certificate else _unchecked(result))
    return NO if fault else YES


def _replayed(result: Result, certificate: Certificate | None) -> str:
    if result.cost is not None:
        edits = counted(len(result.edits), "edit")
        return f"Verified: {edits} costing {result.cost:,} will {result.aim_in_words}."
    if certificate:
        return f"Verified: the result is for this market. It is {result.status}, and has no edits to replay."
    return f"The result is for this market, but it is {result.status} and has no edits to replay."


def _proven(result: Result, certificate: Certificate) -> str:
    if result.status == "infeasible":
        within = "" if result.budget is None else f" within the budget of {result.budget:,}"
        return f"The certificate proves that no such edits{within} can {result.aim_in_words}."
    if certificate.bound == result.cost:
        return "The certificate proves that this is the minimum."
    return f"The certificate proves that the minimum is at least {certificate.bound:,}."


def _unchecked(result: Result) -> str:
    remedy = "that needs --certificate" if is_covered(result) else "solve again for that"
    if result.cost is None:
        return f"This checks edits, cost and goal, not a lower bound or impossibility; {remedy}."
    return f"This checks the edits, the cost and the goal, not the lower bound; {remedy}."
