"""People who withdraw or come late, and what is cancelled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from matchsway.analysis.revision.reconciling import as_identities, identities_of
from matchsway.formats.words.directory import Directory
from matchsway.market.names import Name
from matchsway.market.people import key_of, people_in
from matchsway.pages.workbench.actions.registry import action
from matchsway.pages.workbench.desk import Desk
from matchsway.pages.workbench.forms import Form
from matchsway.season.amendments import Latecomer, Limits
from matchsway.season.own_columns import details_asked, details_known, identities_asked
from matchsway.season.proposals import Step, naming
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.wording import listing, quoted

MOST_CHOICES = 8


def _known_by(work: Work, *texts: str) -> list[Name]:
    """Those who take part, and have any of these addresses or numbers."""
    if not (wanted := as_identities(texts)):
        return []
    people = people_in(work.intake.market)
    return [
        x.label for x in people if x.label in work.market.left and not wanted.isdisjoint(identities_of(x))
    ]


@action
def _withdraw(desk: Desk, form: Form) -> str:
    work = desk.work
    owners = _known_by(work, form.name) if form.name not in Directory(work.market.left) else []
    name = owners[0] if len(owners) == 1 else form.chosen("left", work.roster)
    if work.roster.n_left == 1:
        raise InputError("nobody would be left")
    who, place = work.roster.called("left", name), work.allocation.get(name)
    had = f"{who} had {'no place' if place is None else work.roster.called('right', place)}."
    desk.change(Step(f"Withdrew {who}", work.with_intake(work.intake.without(name)), form.why, notes=[had]))
    return "changes"


@action
def _readmit(desk: Desk, form: Form) -> None:
    work, number = desk.work, form.number("withdrawn", "the withdrawal")
    if number >= len(withdrawn := work.intake.withdrawn):
        raise InputError("there is no such withdrawal")
    intake = replace(work.intake, withdrawn=withdrawn[:number] + withdrawn[number + 1 :])
    desk.change(
        Step(f"Took back {work.roster.called('left', withdrawn[number])}", work.with_intake(intake), form.why)
    )


@action
def _add(desk: Desk, form: Form) -> None:
    work, name = desk.work, form.line("name", "the name")
    roster, intake = work.roster, work.intake
    if not name:
        raise InputError(f"give the name of the {roster.nouns.left}")
    fields = [f"choice{k}" for k in range(1, MOST_CHOICES + 1)]
    choices = [form.typed(field, "right", roster) for field in fields if getattr(form, field)]
    if not choices or len(set(choices)) < len(choices):
        raise InputError("give at least one choice, and none twice")
    details = {header: form.line(f"detail{i}", header) for i, header in enumerate(details_asked(intake))}
    latecomer = Latecomer(choices, details_known(intake, name, choices) | details)
    asked = identities_asked(intake)
    identities = [text for header, text in details.items() if text and header in asked]
    name, sharing = _told_apart(work, name, identities), _known_by(work, *identities)
    draft = work.with_intake(replace(intake, late={**intake.late, name: latecomer}))
    notes = naming(
        "With the same address or number, and so perhaps the same person",
        work.market,
        (("left", a) for a in sharing),
    )
    desk.change(Step(f"Added {draft.roster.called('left', name)}", draft, form.why, notes=notes))


def _told_apart(work: Work, name: str, identities: Sequence[str]) -> str:
    """A namesake with an address or number of their own is called as the reader would call them."""
    intake, noun = work.intake, work.roster.nouns.left
    known = Directory([*work.market.left, *intake.withdrawn])
    if (other := known.get(name)) is None and name not in known:
        return name
    theirs = next((identities_of(x) for x in people_in(intake.market) if x.label == (other or name)), None)
    if identities and theirs and theirs.isdisjoint(as_identities(identities)):
        return _told_apart(work, key_of(name, identities), [])
    if other in intake.withdrawn:
        raise InputError(f"{quoted(name)} has withdrawn; use “Take back” beside that name")
    raise InputError(
        f"there is already a {noun} named {quoted(name)}; for a namesake, add something to the name"
    )


@action
def _cancel(desk: Desk, form: Form) -> None:
    work = desk.work
    name, called = form.chosen("right", work.roster), work.roster.called
    if not work.market.capacities[name]:
        raise InputError(f"{called('right', name)} has no places already")
    held = [a for places in (work.pins, work.moves) for a, b in places.items() if b == name]
    notes = [f"No longer pinned or moved: {listing([called('left', a) for a in held])}."] if held else []
    if name in work.market.must_run:
        notes.append("It need no longer run.")
    draft = work.released(*held).limited(Limits({("right", name): 0}))
    desk.change(Step(f"Cancelled {called('right', name)}", draft, form.why, notes=notes))
