"""The work as one file, with its sources and their market."""

from __future__ import annotations

import json
from dataclasses import replace
from typing import Any, cast

from matchsway.analysis.reasons.provenance import Provenance, Recipe
from matchsway.analysis.repeatability import Repeatability, software
from matchsway.formats import limits
from matchsway.formats.containers.decoding import decode
from matchsway.formats.reading import Reading
from matchsway.formats.schema import stored as schemas
from matchsway.questions.goals.levels import Best
from matchsway.season.files.dropped import File
from matchsway.season.files.sources import Attempt, FilesAsRead, Sources
from matchsway.season.files.waiting import Waiting
from matchsway.season.promises import Excused, Memory
from matchsway.season.saving import shapes
from matchsway.season.saving.allocations import by_name, fields_of, files_of, log_of, method_of, work_of
from matchsway.season.saving.earlier_work import from_format_1, from_format_2
from matchsway.season.saving.stored_outcome import outcome_as_json, outcome_of
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.wording import quoted


def saved(work: Work | None, waiting: Waiting | None) -> bytes:
    states = [work, *work.copies.values()] if work else []
    outcomes = list(dict.fromkeys(each.intake.read.outcome for each in states))
    content = {
        "format": shapes.FORMAT,
        "workbench": work and _work_as_saved(work, outcomes),
        **({"waiting": _waiting_as_saved(waiting)} if waiting else {}),
    }
    # The outcomes are most of the file, and their text is kept from one step to the next.
    opening, rest = json.dumps(shapes.as_json(content)).encode(), (outcome_as_json(x) for x in outcomes if x)
    data = b'%s, "outcomes": [%s]}' % (opening[:-1], b", ".join(rest))
    limits.within(len(data), limits.FILE_BYTES, "the saved work", "bytes, so it could not be opened again")
    return data


def _work_as_saved(work: Work, outcomes: list[FilesAsRead | None]) -> shapes.SavedWork:
    def state(each: Work) -> dict[str, Any]:
        return {
            **fields_of(each),
            **_sources_as_saved(each.sources, each is work or each.sources.files != work.sources.files),
            "outcome": outcomes.index(each.intake.read.outcome),
            "provenance": _provenance_as_saved(each.provenance),
        }

    memory = work.memory
    remembered: dict[str, Any] = {
        **memory._asdict(),
        **{key: [*getattr(memory, key).items()] for key in ("adopted", "absent_pins", "absent_moves")},
        "provenance": shapes.SavedExceptions(**_exceptions(memory.provenance)),
    }
    return shapes.SavedWork(
        **state(work),
        told=None if work.told is None else [*work.told.items()],
        memory=shapes.SavedMemory(**remembered),
        log=[shapes.SavedEntry(*x[:4], [*x.changes], [*x.told], x.publishes) for x in work.log],
        copies=[shapes.SavedCopy(**state(copy), name=name) for name, copy in work.copies.items()],
    )


def _sources_as_saved(sources: Sources, with_files: bool) -> dict[str, Any]:
    files = [shapes.SavedFile(x.name, cast(shapes.Holds, x.holds), x.data) for x in sources.files]
    return {
        "files": files if with_files else None,
        "ties": sources.ties,
        "seed": sources.seed,
        "stated": schemas.to_data(sources.stated),
        "schema": sources.schema and schemas.to_data(sources.schema),
        "drawn_as": [*sources.drawn_as.items()],
    }


def _exceptions(provenance: Provenance) -> dict[str, Any]:
    return {key: [*getattr(provenance, key).items()] for key in ("later", "by_hand", "losses")}


def _provenance_as_saved(provenance: Provenance) -> shapes.SavedProvenance:
    recipe = None
    if provenance.recipe:
        objective, (seed, effort, repeatable, program), held, fingerprint = provenance.recipe
        run = seed, effort, repeatable, program or software()
        recipe = shapes.SavedRecipe(cast(Best, objective), *run, [*held.items()], fingerprint)
    return shapes.SavedProvenance(
        **_exceptions(provenance),
        usual=provenance.usual,
        costs=[(a, [*mine.items()]) for a, mine in provenance.costs.items()],
        recipe=recipe,
    )


def _waiting_as_saved(waiting: Waiting) -> shapes.SavedWaiting:
    renamed, gone = waiting.names.get("renamed", {}), waiting.names.get("gone", ())
    return shapes.SavedWaiting(
        **_sources_as_saved(waiting.sources, True),
        afresh=waiting.afresh,
        renamed=[*renamed.items()],
        gone=[*gone],
    )


def opened(file: File, on_page: bool = False) -> tuple[Work | None, Waiting | None]:
    """`on_page` is as in `Sources`."""
    text = decode(file.data, file.name, Reading())
    try:
        data = json.loads(text)
        match shapes.checked(data, shapes.SavedHeading).format:
            case 1:
                return from_format_2(
                    from_format_1(shapes.checked(data, shapes.SavedFormat1).workbench), on_page
                ), None
            case 2:
                return from_format_2(shapes.checked(data, shapes.SavedFormat2).workbench, on_page), None
            case shapes.FORMAT:
                return _Opening(shapes.checked(data, shapes.SavedFormat3), on_page).opened()
            case other:
                raise InputError(f"format {quoted(other)} needs a newer matchsway")
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None
    except (LookupError, AttributeError, TypeError, ValueError, OverflowError, RecursionError) as error:
        # Beyond its shape, one part may not fit another.
        raise InputError(f"{file.name}: not work as matchsway saves it ({error})") from None


class _Opening:
    def __init__(self, saved: shapes.SavedFormat3, on_page: bool) -> None:
        self._saved, self._on_page = saved, on_page
        self._outcomes: dict[int, FilesAsRead] = {}  # each is built once, however many copies share it

    def opened(self) -> tuple[Work | None, Waiting | None]:
        work, waiting = self._saved.workbench, self._saved.waiting
        if work is None and waiting is None:
            raise ValueError("it is empty")
        return self._work(work) if work else None, self._waiting(waiting) if waiting else None

    def _waiting(self, saved: shapes.SavedWaiting) -> Waiting:
        names = {"renamed": by_name(saved.renamed), "gone": saved.gone}
        return Waiting(self._sources(saved), saved.afresh, names)

    def _work(self, saved: shapes.SavedWork) -> Work:
        work, memory = self._state(saved), saved.memory
        return replace(
            work,
            told=None if saved.told is None else by_name(saved.told),
            memory=Memory(
                memory.as_told,
                by_name(memory.adopted),
                by_name(memory.absent_pins),
                by_name(memory.absent_moves),
                tuple(Excused(*each) for each in memory.excused),
                memory.tellings,
                _with_exceptions(work.provenance, memory.provenance),
            ),
            log=log_of(saved.log),
            copies={copy.name: self._state(copy, work.sources.files) for copy in saved.copies},
        )

    def _state(self, saved: shapes.SavedState, own_files: tuple[File, ...] = ()) -> Work:
        sources = self._sources(saved, own_files)
        if saved.outcome not in self._outcomes:
            schema = sources.schema or sources.stated
            self._outcomes[saved.outcome] = outcome_of(self._saved.outcomes[saved.outcome], schema)
        return work_of(
            saved,
            Attempt(sources, self._outcomes[saved.outcome]),
            _provenance(saved.provenance, method_of(saved)),
        )

    def _sources(
        self, saved: shapes.SavedState | shapes.SavedWaiting, own_files: tuple[File, ...] = ()
    ) -> Sources:
        return Sources(
            own_files if saved.files is None else files_of(saved.files),
            schemas.from_data(saved.stated, "its stated options"),
            saved.ties,
            saved.seed,
            None if saved.schema is None else schemas.from_data(saved.schema, "its schema"),
            by_name(saved.drawn_as),
            self._on_page,
        )


def _provenance(saved: shapes.SavedProvenance, method: str | None) -> Provenance:
    recipe = None
    if each := saved.recipe:
        run = Repeatability(each.seed, each.effort, each.repeatable, each.program)
        recipe = Recipe(each.objective, run, by_name(each.held), each.fingerprint)
    costs = {a: dict(mine) for a, mine in saved.costs}
    return _with_exceptions(Provenance(saved.usual, method, costs, recipe=recipe), saved)


def _with_exceptions(provenance: Provenance, saved: shapes.SavedExceptions) -> Provenance:
    losses = {a: tuple(mine) for a, mine in saved.losses}
    return provenance._replace(later=by_name(saved.later), by_hand=by_name(saved.by_hand), losses=losses)
