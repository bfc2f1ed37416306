"""People who withdraw or come late, and what is cancelled. Each gives a draft."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from matchsway.analysis.revision.reconciling import as_identities, identities_of
from matchsway.analysis.timetables.changes import by_person, in_words
from matchsway.formats.words.directory import Directory
from matchsway.market.names import Name
from matchsway.market.people import key_of, people_in
from matchsway.season.amendments import Latecomer, OwnLimits
from matchsway.season.finding import owners_of
from matchsway.season.own_columns import check_headers, details_known, identities_asked, with_latecomers
from matchsway.season.proposals import MOST_NAMED, Proposal, naming
from matchsway.season.work import Work
from matchsway.support.errors import InputError
from matchsway.support.wording import counted, listing, quoted


def withdraw(work: Work, people: Sequence[Name]) -> Proposal:
    if len(people) == work.roster.n_left:
        raise InputError("nobody would be left")
    called, own = work.roster.called, by_person(work.overview.assignment or [])
    had = [f"{called('left', a)} had {in_words(own.get(a, ()), work.roster) or 'no place'}." for a in people]
    title = f"Withdrew {listing([called('left', a) for a in people], MOST_NAMED)}"
    return Proposal(title, work.with_intake(work.intake.without(people)), notes=had)


def take_back(work: Work, person: Name) -> Proposal:
    who, intake = work.roster.called("left", person), work.intake
    if person not in intake.withdrawn:
        raise InputError(f"{who} has not withdrawn")
    if person not in intake.as_read.left and person not in intake.late:
        raise InputError(
            f"{who} is not in today's files, so has no choices; put them back there, or add them"
        )
    withdrawn = tuple(a for a in intake.withdrawn if a != person)
    return Proposal(f"Took back {who}", work.with_intake(replace(intake, withdrawn=withdrawn)))


def add(work: Work, name: Name, choices: Sequence[Name], details: Mapping[str, str]) -> Proposal:
    intake = work.intake
    if name == "":
        raise InputError(f"give the name of the {work.roster.nouns.left}")
    if not choices or len(set(choices)) < len(choices):
        raise InputError("give at least one choice, and none twice")
    check_headers(intake, details)
    latecomer = Latecomer(choices, details_known(intake, str(name), choices) | dict(details))
    identities = [details[header] for header in identities_asked(intake) if details.get(header)]
    # One who has withdrawn, and whom the files no longer have, can come back only in this way.
    unlisted = [a for a in intake.withdrawn if a not in intake.as_read.left and a not in intake.late]
    intake = replace(intake, withdrawn=tuple(a for a in intake.withdrawn if a != name or a not in unlisted))
    name = _told_apart(work, intake.withdrawn, name, identities)
    intake, about_rules = with_latecomers(intake, {name: latecomer})
    draft = work.with_intake(intake)
    sharing = [a for a in owners_of(work, *identities) if a in work.market.left]
    what = "With the same address or number, and so perhaps the same person"
    notes = naming(what, work.market, (("left", a) for a in sharing))
    notes += about_rules
    if work.has_timetables and len(set(draft.market.takes.values())) > 1:
        why = ", which is the commonest number among the others" * (intake.takes_stated(name) is None)
        notes.append(f"They take {counted(draft.market.takes[name], 'place')}{why}.")
    return Proposal(f"Added {draft.roster.called('left', name)}", draft, notes=notes)


def _told_apart(work: Work, withdrawn: Sequence[Name], name: Name, identities: Sequence[str]) -> Name:
    """A namesake with an address or number of their own is called as the reader would call them."""
    known = Directory([*work.market.left, *withdrawn])
    if (other := known.get(str(name))) is None and str(name) not in known:
        return name
    people = people_in(work.intake.market)
    theirs = next((identities_of(x) for x in people if x.label == (other or name)), None)
    if identities and theirs and theirs.isdisjoint(as_identities(identities)):
        return _told_apart(work, withdrawn, key_of(str(name), identities), [])
    if other in withdrawn:
        raise InputError(f"{quoted(name)} has withdrawn, and can be taken back")
    noun = work.roster.nouns.left
    raise InputError(
        f"there is already a {noun} named {quoted(name)}; for a namesake, add something to the name"
    )


def cancel(work: Work, place: Name) -> Proposal:
    called = work.roster.called
    if not work.market.capacities[place]:
        raise InputError(f"{called('right', place)} has no places already")
    held = [a for places in (work.pins, work.moves) for a, b in places.items() if b == place]
    people = [*held, *(hold.person for hold in work.state.holds if hold.place == place)]
    notes = naming("No longer pinned or moved", work.market, (("left", a) for a in people))
    work = replace(work, state=work.state.holding_only(lambda hold: hold.place != place))
    if place in work.market.must_run:
        notes.append("It need no longer run.")
    draft = work.released(*held).limited(OwnLimits({("right", place): 0}))
    return Proposal(f"Cancelled {called('right', place)}", draft, notes=notes)
