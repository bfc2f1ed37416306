"""Where one name's long rows were sent at several times: are they one list, or a list and a later one?"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from matchsway.formats.layouts.columns import Columns
from matchsway.formats.layouts.draft import Draft, Valued
from matchsway.formats.layouts.ordering import Floats, numbers_in
from matchsway.formats.words.numbers import is_ranking
from matchsway.support.integers import Ints


def submissions_apart(draft: Draft, valued: Valued, columns: Columns, owner: int, stated: bool) -> Valued:
    """Gives each submission a list of its own. `stated` says that the user expects some to be repeated."""
    entries = draft.entries
    rows = np.searchsorted(columns.table.row_numbers, entries.row)
    times = columns.times(rows).code
    n_times = np.bincount(np.unique(entries.owner.astype(np.int64) << 32 | times) >> 32)
    batches: dict[int, dict[int, list[int]]] = {}  # per list and time: the entries
    for entry in np.flatnonzero(n_times[entries.owner] > 1).tolist():
        batches.setdefault(int(entries.owner[entry]), {}).setdefault(int(times[entry]), []).append(entry)
    owners, values = entries.owner.copy(), numbers_in(valued.cells)
    sent = {
        i: _submissions(by_time.values(), entries.names.code, values, stated)
        for i, by_time in batches.items()
    }
    several = {i: submissions for i, submissions in sent.items() if len(submissions) > 1}
    first_entries = [mine[0] for submissions in several.values() for mine in submissions]
    heads = iter(
        columns.heads(rows[first_entries], owner)
    )  # all at once, since it goes through the whole table
    for i, (_, *later) in several.items():
        draft.heads[i] = next(heads)
        for mine in later:
            owners[mine] = len(draft.heads)
            draft.heads.append(next(heads))
    draft.entries = entries._replace(owner=owners)
    return valued._replace(entries=draft.entries)


def _submissions(batches: Iterable[list[int]], names: Ints, values: Floats, stated: bool) -> list[list[int]]:
    """Rows of one time start a new one if they count from 1 again, or if several of them repeat a name."""
    sent: list[list[int]] = []
    for batch in batches:
        so_far = sent[-1] if sent else []
        counts_again = is_ranking(values[batch].tolist()) and _counts_up(values[so_far].tolist())
        repeats = len(batch) > 1 and (stated or bool(np.isin(names[batch], names[so_far]).any()))
        if not sent or repeats or counts_again:
            sent.append([])
        sent[-1] += batch
    return sent


def _counts_up(values: list[float]) -> bool:
    return len(set(values)) > 1 and is_ranking(values)
