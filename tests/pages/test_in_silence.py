"""No method changes, no unproven result is applied and no step is taken twice, unless the page says so."""

import io
import os
import re
from urllib.parse import urlencode

import openpyxl
import pytest
from crowded import banded, indifferent
from pages import Season, as_files, text_of
from served import serving

import matchsway as ms


@pytest.fixture(scope="module")
def season():
    with serving() as server:
        yield Season(server)


def account(season):
    book = openpyxl.load_workbook(io.BytesIO(season.server.get("results.xlsx")))
    return " ".join(what for _, what in book["How it was made"].iter_rows(values_only=True))


@pytest.mark.parametrize("minimum", [0, 2])
@pytest.mark.parametrize("method", ["tie-rule", "fairest"])
def test_more_places_change_the_method_only_with_a_word(season, method, minimum):
    changed = []
    for seed in range(5):
        season.start(banded(15, seed, minimum), method)
        before, preview = account(season), season.step("everyone")
        aims = [
            re.findall("with the aim of (.*?)\\.|Ties were broken", x)[0] for x in (before, account(season))
        ]
        changed.append(aims[0] != aims[1])
        assert (
            ("The method changes from" in preview) == ("The method changes from" in season.log) == changed[-1]
        )
        assert len(season.allocation) == 15 or "No added places can" in preview
    assert not all(changed)
    assert method == "tie-rule" or not any(changed)


def test_a_copy_or_an_undo_that_has_another_method_says_so(season):
    season.start(banded(9, 0), "first").step("copy", name="Then")
    season.choose("tie-rule")
    assert "from “Lottery” to “Most first choices”" in season.step("restore", copy=0)
    assert "from “Most first choices” to “Lottery”" in season.step("undo")


@pytest.mark.parametrize("method", ["tie-rule", "ranks"])
@pytest.mark.parametrize("minimums", [None, {"Bees": 1}])
def test_a_place_that_a_move_freed_is_offered_to_those_with_none(season, method, minimums):
    market = indifferent(
        {"Ana": ["Dams"], "Bo": ["Dams"], "Cy": ["Bees"]}, {"Dams": 1, "Bees": 1}, minimums=minimums
    )
    season.start(market, method)
    had, other = sorted(["Ana", "Bo"], key=season.allocation.__contains__, reverse=True)
    season.put("move", had, None)
    assert f"{other} gets Dams" in season.step("everyone")
    assert season.allocation == {other: "Dams", "Cy": "Bees"}


def test_a_revision_that_is_not_proven_is_only_proposed(season):
    market = banded(450, 1, 3)
    season.start(market)
    season.step("move", left=0, right="")
    before = season.allocation
    text = season.propose("limits", **{f"most{450 + j}": 2 for j in range(100, 150)})
    assert "The search ended without a proof" in text
    assert (season.has_proposal, season.allocation) == (True, before)
    season.server.do("apply")
    assert "without a proof" in season.log


def test_the_account_of_a_comparison_has_all_that_it_takes_to_repeat_it(season):
    market = banded(30, 2)
    season.start(market).put("pin", "s3", None)
    season.choose("first")
    season.reopen()
    said = re.search(
        r"objective (\w+), the tie rule (\w+), the draw number (\d+) and the effort (\d+)", account(season)
    )
    objective, ties, seed, effort = said.groups()
    assert "Held: s3 at no place." in account(season)
    drawn = ms.Market(**market.to_dict(), ties=ties, seed=int(seed))
    assert (
        season.allocation
        == ms.allocate(drawn, objective, {"s3": None}, seed=int(seed), effort=int(effort)).matching
    )


@pytest.mark.parametrize(
    "fields",
    [
        {"do": "move", "left": 0},
        {"do": "withdraw", "left": 0},
        {"do": "publish"},
        {"do": "copy", "name": "A"},
        {"do": "undo"},
    ],
    ids=lambda fields: fields["do"],
)
def test_a_double_click_is_one_step_and_no_error(season, fields):
    server = season.start(banded(9, 0)).server
    season.put("move", "s5", None)
    season.put("move", "s6", None)
    revision = server.revision()
    first = server.post("allocation", revision=revision, **fields).headers["Location"]
    once = server.get("work.json")
    assert server.post("allocation", revision=revision, **fields).headers["Location"] == first
    assert (server.get("work.json"), "nothing was done" in server.text(first)) == (once, False)


def test_a_refusal_is_shown_only_where_it_belongs(season):
    server = season.start(banded(9, 0)).server
    both = server.revision()
    taken, refused = (
        server.post("allocation", do="move", left=a, revision=both).headers["Location"] for a in (0, 1)
    )
    typo = server.post("changes", do="withdraw", name="Zebedee").headers["Location"]
    assert ["nothing was done" in server.text(x) for x in (taken, refused, typo)] == [False, True, False]
    assert ["Zebedee" in server.get(x).decode() for x in ("changes", typo)] == [False, True]
    assert "refused" not in server.get(refused).decode()  # its links and forms do not pass it on


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
def test_the_work_file_goes_by_its_content_and_its_copy_is_as_private(write, tmp_path):
    files, work = as_files(banded(9, 0)), tmp_path / "work.json"
    with serving(write("m.json", files["market.json"]), "--work", work, umask=0o022) as server:
        server.do("move", left=0)
        write("synced", work.read_bytes()).replace(work)
        os.utime(work, (0, 0))
        work.chmod(0o600)
        assert "nothing was done" not in server.do("copy", name="Plan B")
        assert "Plan B" in work.read_text()
        server.upload(files)
        assert [path.stat().st_mode & 0o777 for path in tmp_path.glob("work*.json")] == [0o600] * 2

        status = work.stat()
        work.write_bytes(work.read_bytes().replace(b'"seed": 0', b'"seed": 1'))
        os.utime(work, ns=(status.st_atime_ns, status.st_mtime_ns))
        assert "something else has changed work.json" in server.do("copy", name="Plan C")


@pytest.mark.parametrize("kind", ["best", "with objections"])
def test_every_figure_in_a_report_starts_from_its_allocation(kind):
    market = banded(90, 3)
    matching = dict(ms.allocate(market, effort=2).matching)
    assert len(matching) > len(ms.stable_matching(market))
    if kind == "with objections":
        del matching[next(a for a in matching if any(x not in matching for x in market.right[matching[a]]))]
    text = text_of(ms.audit(market, matching, time_limit=0.5).to_html(time_limit=1))
    figures = re.findall(r"(?:tie-break places|one beats|no added place,) (\d+)", text)
    assert min(map(int, figures), default=len(matching)) >= len(matching)
    for most, more in re.findall(r"(\d+)(?: can be placed[^.]*)?, which is (\d+) more", text):
        assert int(most) - int(more) == len(matching)
    assert ("With no added place" in text) == ("moving nobody who has a place" in text) == (kind != "best")
    assert "What the lottery decided" not in text


def test_a_step_by_which_anyone_else_would_lose_is_shown_first(season):
    left = {"Ana": ["Dams", "Bees"], "Bo": ["Dams"], "Cy": ["Bees"]}
    season.start(indifferent(left, {"Dams": 2, "Bees": 1}, minimums={"Dams": 2}), "ranks")
    before = season.allocation
    for action, fields in [
        ("pin", {"left": 0, "right": 4}),
        ("withdraw", {"left": 0}),
        ("cancel", {"right": 3}),
    ]:
        assert "Bo loses Dams" in season.propose(action, careful="yes", **fields)
        assert (season.has_proposal, season.allocation) == (True, before)
    season.server.do("move", left=0, right=4)
    season.propose("pin", careful="yes", left=2, right=4)  # nobody loses by it
    assert not season.has_proposal


def test_a_proposal_outlasts_a_copy_and_takes_a_reason(season):
    season.start(banded(15, 1), "ranks").step("publish")
    leaver = next(iter(season.allocation))
    season.propose("withdraw", name=leaver, reason="typed first")
    server = season.server
    for name in ("Plan A", "Plan B"):
        server.do("copy", "copies", name=name)
    server.do("forget", "copies", copy=0)
    assert (season.has_proposal, b'value="typed first"' in server.get("copies")) == (True, True)
    server.do("apply", reason="typed later")
    assert re.search(f"Withdrew {leaver} Reason: typed later.*Deleted the copy.*Plan B", season.log)
    assert ("Plan B" in server.text("copies"), leaver in season.allocation) == (True, False)


def test_a_copy_is_compared_by_its_pins_and_limits_too(season):
    season.start(banded(9, 0), "ranks").step("copy", name="Then")
    season.put("pin", "s1", None)
    season.set_places("p0", 5)
    assert "s1 is now pinned to no place. Other limits: the places of p0 from 3 to 5." in season.server.text(
        "copies"
    )


def test_what_was_typed_is_kept_or_applied(season):
    server = season.start(banded(9, 0)).server
    refused = server.post("places", do="limits", most9="7", most10="l", reason="room change").headers[
        "Location"
    ]
    assert re.findall(
        r'name="(?:most9|most10|reason)"[^>]* value="([^"]*)"', server.get(refused).decode()
    ) == [
        "7",
        "l",
        "room change",
    ]
    server.answer("compare", "choose", seed=1)
    assert "nothing is chosen yet" in server.answer("choose", "choose", method="tie-rule", seed=2)
    assert "Chose “Lottery”, with draw number 2" in server.do("choose", "choose", method="tie-rule", seed=2)


def test_a_search_ignores_accents_apostrophes_and_the_order_of_names(season):
    names = ["Zoë Wexcombe", "Farah Ivers", "Sean O\u2019Neill", "Søren Ivers"]
    season.start(indifferent({name: ["Café"] for name in names}, {"Café": 1}))
    for typed, found in {
        "Zoe Wexcombe": "0",
        "Ivers, Farah": "1",
        "O'Neill": "2",
        "oneill": "2",
        "soren": "3",
    }.items():
        page = season.server.get(f"allocation?{urlencode({'q': typed})}").decode()
        assert re.findall(r"person\?id=(\d+)", page) == [found]


def test_a_draft_is_named_as_one(season):
    server = season.start(banded(9, 0), "ranks").server
    for expected in ("draft-results.xlsx", "results.xlsx"):
        assert (
            f'filename="{expected}"' in server.request("GET", "results.xlsx").headers["Content-Disposition"]
        )
        server.do("publish")
