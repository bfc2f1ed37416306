"""The pages of the workbench. Each is a function that gives its template what it shows."""

from __future__ import annotations

from collections.abc import Callable

from matchsway.analysis.revision.causes import EFFECTS
from matchsway.pages import tables
from matchsway.pages.templating import render
from matchsway.pages.workbench.answers import RefusedForm
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.views import files, people, places, season, timetables
from matchsway.pages.workbench.views.paging import Query, Values, paged
from matchsway.support.errors import InputError
from matchsway.support.wording import nth

PAGES: dict[str, Callable[[Desk, Query], Values]] = {
    "files": files.files,
    "allocation": people.allocation,
    "unplaced": people.unplaced,
    "person": people.person,
    "places": places.places,
    "place": places.place,
    "rules": season.rules,
    "choose": season.choose,
    "copies": season.copies,
    "publish": season.publish,
    "changes": season.changes,
    "download": season.record,
}


def page(desk: Desk, name: str, query: Query, refused: RefusedForm | None = None) -> str:
    """A page that cannot be shown gives way to one that can."""
    (error, typed), work = refused or RefusedForm(""), desk.work if desk.latest else None
    name = name if work else "files"
    own = timetables.PAGES if work and work.has_timetables else {}
    try:
        values = (PAGES | own)[name](desk, query)
    except InputError as fault:
        name, query, error = "allocation", {}, error or str(fault)
        values = (PAGES | own)[name](desk, query)
    return render(
        f"workbench/{'timetables/' * (name in own)}{name}.html",
        page=name,
        desk=desk,
        work=work,
        nouns=work and work.roster.nouns,
        objections=lambda: tables.objections(desk.work.overview),
        effects=EFFECTS,
        nth=nth,
        error=error,
        typed=lambda do, field, usual="": typed.get(field, usual) if typed.get("do") == do else usual,
        query=query,
        paged=lambda key, rows, size: paged(query, key, rows, size),
        **values,
    )
