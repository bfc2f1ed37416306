"""A schedule for annealing that may be stopped at any time: ever longer seasons of cooling.

It goes by the work that a walk counts, and never by the clock. So a walk takes the same path on every run.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from matchsway.solving.engine.pace import FIRST_CHUNK, next_chunk
from matchsway.solving.engine.search import IMPOSSIBLE, Search
from matchsway.support.records import Record

_STAGES = 16  # of a season, at least
_SEASONS = 14  # without a better plan, after which a walk gives up
_REST = 6  # how many times as long a walk goes on as its last report took


class Best(Record):
    score: int  # the least that a walk has seen


def cooling(
    search: Search, wander: Callable[[int, float], float], best: Best, season: int, heats: tuple[float, float]
) -> Iterator[bool]:
    """Calls `wander(steps, heat)`, which lowers `best.score` and returns its work.

    Yields often: True if it is time to report.
    """
    (hot, cold), chunk, reported, rest, idle = heats, FIRST_CHUNK, IMPOSSIBLE, 0.0, 0
    while idle < _SEASONS:
        done = 0
        while done < season:
            chunk = min(chunk, season // _STAGES + 1)
            search.spend(work := wander(chunk, hot * (cold / hot) ** (done / season)))
            done, rest, chunk = done + chunk, rest - work, next_chunk(chunk, seconds=work)
            if improved := bool(best.score < reported and (rest <= 0 or done >= season)):
                search.spend(search.work_to_verify)
                reported, idle, rest = best.score, 0, _REST * search.work_to_verify
            yield improved
        season, idle = season * 3 // 2, idle + 1
