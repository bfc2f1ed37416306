"""The audit as users receive it: findings that can also be a page."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from matchsway.analysis.auditing.examine import examine
from matchsway.analysis.auditing.findings import Findings
from matchsway.analysis.placing_more import prospects
from matchsway.analysis.shared_clock import Enquiry, Progress
from matchsway.market.market import Market
from matchsway.market.names import Agent
from matchsway.support.workers import Workers

REPORT_SECONDS = 20


class Audit(Findings):
    """What `audit` returns."""

    def to_html(self, time_limit: float | None = REPORT_SECONDS) -> str:
        """The report as one page that needs no network. The time is for finding what would place more."""
        from matchsway.pages.report import report, seconds_to_write

        enquiry = Enquiry(self.market, (), time_limit, self.seed, None)
        enquiry.keep_back(seconds_to_write(self.overview))
        return report(self.overview, prospects(enquiry, self.matching), self.seed, audit=self)

    def __repr__(self) -> str:
        return f"<Audit: {' '.join(self.findings)}>"


def audit(
    market: Market,
    matching: Mapping[Any, Any] | None = None,
    *,
    by: str = "delete",
    candidates: Iterable[Agent] = (),
    time_limit: float | None = 60,
    seed: int = 0,
    jobs: int = 1,
    cluster: str | None = None,
    progress: Progress | None = None,
    free_ties: bool = False,
) -> Audit:
    """Audit a matching, by default the left-optimal one, within one `time_limit`.

    Exposure is priced under the action `by`, in `jobs` processes or on the Dask `cluster`. Add is tried
    if there are `candidates`, who count as absent throughout. With `free_ties`, every price allows
    any tie-break. Under rules it has the objections, the broken rules and the distance to stability.

    >>> audit(Market({"a": ["x"], "b": ["x"]}, {"x": ["b", "a"]})).findings[1]
    '1 swap would make it unstable.'
    """
    enquiry = Enquiry(market, candidates, time_limit, seed, progress, free_ties)
    return Audit(**vars(examine(enquiry, matching, by, Workers(jobs, cluster, deadline=enquiry.deadline))))
