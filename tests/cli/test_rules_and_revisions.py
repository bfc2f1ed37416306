"""Rules and revisions on the command line. No command, function or method ignores a rule in silence."""

import csv
import inspect
import json

import openpyxl
import pytest

import matchsway as ms
from matchsway import cli
from matchsway.solving.engine.catalogue import METHODS

FORM = "Name,1st choice,2nd choice\nAna,Dams,Tides\nBo,Bees,Tides\nCy,Dams,Tides\n"
PROJECTS = "Project,Places,Supervisor,Supervisor limit{}\nDams,2,Lee,1{}\nBees,2,Lee,1{}\nTides,3,Moss,3{}\n"
RULE_WORDS = ("supervisors", "minimums")
BREAKING = {"Ana": "Dams", "Bo": "Bees", "Cy": "Dams"}  # and the only stable matching without the rules


@pytest.fixture(params=["supervisors", "minimums"])
def files(request, write):
    more = (",Minimum", ",0", ",2", ",2") if request.param == "minimums" else [""] * 4
    return write("s.csv", FORM), write("p.csv", PROJECTS.format(*more))


def keeps_the_rules(market, matching):
    return matching != BREAKING and ms.blocking_pairs(market, matching) == []


def test_every_command_keeps_the_rules_or_names_them(command, files, write, tmp_path):
    market, plain = ms.read_market(*files, rules=True), write("m.json", json.dumps(BREAKING))
    saved = write("r.json", command("solve", *files, "--stable", plain, "--by", "seats", "--json")[1])
    answering = [
        ["match"],
        ["match", "--free-ties"],
        ["match", "--keep", write("k.csv", "Ana,Dams\n")],
        ["allocate"],
        ["lottery"],
        ["audit"],
        ["revise", "--published", plain],
        ["solve", "--placed", "--by", "delete"],
        ["improve", "--by", "forbid", "--budget", 1],
    ]
    refusing = [
        ["match", "--all"],
        ["match", "--count"],
        ["match", "--optimal", "right"],
        ["match", "--stability", "super"],
        ["solve", "--placed", "--by", "swap"],
        ["solve", "--unique-any", "--by", "delete"],
        ["convert", "-o", tmp_path / "m.csv"],
    ]
    for name, *words in answering:
        code, out, err = command(name, *files, "--rules", *words, "--json")
        if name == "match" and "--free-ties" not in words and market.minimums:
            assert (code, "minimums" in err, "use allocate" in err) == (2, True, True)
        else:
            assert (code, keeps_the_rules(market, json.loads(out)["matching"])) == (0, True), (name, words)
    for name, *words in refusing:
        code, out, err = command(name, *files, "--rules", *words)
        assert (code, out, "supervisors" in err.splitlines()[-1]) == (2, "", True), (name, words)
    telling = {
        "check": (["--matching", plain], "Lee has 3 left agents, and may take only 1"),
        "explain": (
            ["Cy", "--matching", write("a.csv", "Bo,Bees\n")],
            "has room, but its supervisor, Lee, takes at most 1",
        ),
        "odds": (["--draws", 20], "of 3 are placed"),
        "inspect": ([], "The rules: a limit of 1 to 3 for 2 supervisors"),
        "verify": ([saved], "Not verified: it was found for another market"),
    }
    for name, (words, expected) in telling.items():
        assert expected in command(name, *files, *words, "--rules")[1]
    without_a_market = {"generate", "experiment", "methods"}
    tried = (
        {words[0] for words in answering + refusing} | set(telling) | {"serve", "season"}
    )  # they have their own
    assert tried | without_a_market == set(cli.COMMANDS)


@pytest.mark.parametrize(
    ("column", "beside", "kind"),
    [
        ("Together with,Bo,Ana,", "Room,A,B", "teams"),
        ("Not with,Cy,,", "Room,A,B", "people kept apart"),
        ("Year,7,8,9", "Years,8-9,", "eligibility"),
        ("Class,A,B,A", "Max per class,1,2", "quotas"),
    ],
)
def test_nor_is_a_rule_on_people_ignored(column, beside, kind, command, write):
    rows = (
        ["Name,Choice 1,Choice 2", "Ana,Dams,Bees", "Bo,Bees,Dams", "Cy,Dams,Bees"],
        ["Club,Places", "Dams,2", "Bees,2"],
    )
    texts = (
        "\n".join(map(",".join, zip(x, more.split(","), strict=True)))
        for x, more in zip(rows, (column, beside), strict=True)
    )
    files = [*map(write, ("s.csv", "p.csv"), texts), "--rules"]
    market, plain = ms.read_market(*files[:2], rules=True), write("m.json", json.dumps(BREAKING))
    answering = [["allocate"], ["lottery"], ["revise", "--published", plain], ["match", "--free-ties"]]
    answering += [["solve", "--placed", "--by", "seats"], ["improve", "--by", "seats", "--budget", 0]]
    for name, *words in answering + [["match"]] * (kind == "eligibility"):
        assert keeps_the_rules(market, json.loads(command(name, *files, *words, "--json")[1])["matching"])
    refusing = [
        ["match", "--count"],
        *(["solve", "--placed", "--by", x] for x in ("swap", "delete", "forbid")),
    ]
    for name, *words in refusing + [["match"]] * (kind != "eligibility"):
        assert kind in command(name, *files, *words)[2]
    assert "it breaks 1 rule" in command("check", *files, "--matching", plain)[1]
    assert "this result breaks 1 rule" in command("allocate", *files[:2])[2]
    assert "What the rules cost:" in command("allocate", *files)[1]
    assert "rule_costs" not in command("allocate", *files, "--no-costs", "--json")[1]
    assert command("explain", *files, "Ana", "Dams")[0] == command("audit", *files)[0] == 0


def test_every_function_keeps_the_rules_or_names_them(files, tmp_path):
    market = ms.read_market(*files, rules=True)
    answering = {
        "allocate": lambda: ms.allocate(market).matching,
        "audit": lambda: ms.audit(market).matching,
        "improve": lambda: ms.improve(market, ms.Seats(), 0).matching,
        "lottery": lambda: ms.lottery(market).matching,
        "revise": lambda: ms.revise(market, BREAKING).matching,
        "solve": lambda: ms.solve(market, ms.Placed(), ms.Forbid()).matching,
        "stable_matching": lambda: (
            ms.allocate(market).matching if market.minimums else ms.stable_matching(market)
        ),
    }
    assert all(keeps_the_rules(market, dict(answer())) for answer in answering.values())
    refusing = ["count_stable_matchings", "rotations", "stable_matchings", "stable_pairs"]
    for name in refusing:
        with pytest.raises(ms.InputError, match="cannot take account of supervisors"):
            getattr(ms, name)(market)
    functions = (name for name in ms.__all__ if inspect.isfunction(getattr(ms, name)))
    about_a_market = {
        name for name in functions if next(iter(inspect.signature(getattr(ms, name)).parameters)) == "market"
    }
    assert about_a_market == {*answering, *refusing, "blocking_pairs", "explain", "odds", "rule_costs"}


@pytest.mark.parametrize("name", [name for name, method in METHODS.items() if not method.scopes[0].ruled])
def test_a_method_that_does_not_know_the_rules_never_runs_under_them(name):
    market = ms.Market({"a": ["x"]}, {"x": ["a"]}, must_run=["x"])
    with pytest.raises(ms.InputError, match="cannot take account of groups that must run"):
        ms.solve(market, ms.Include([("a", "x")]), ms.Delete(), method=name)


def test_a_result_says_what_it_breaks_of_rules_that_were_not_asked_for(command, files):
    for name in ("match", "allocate"):
        _, out, err = command(name, *files, "--json")
        assert json.loads(out)["matching"] == BREAKING
        assert "Lee has 3 left agents, and may take only 1; pass --rules" in err


def test_the_results_and_the_report_show_loads_and_groups(command, files, tmp_path):
    _, out, _ = command("allocate", *files, "--rules", "--write-results", tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert "Lee   1 of 1, full" in out
    assert [cell.value for cell in book["Supervisors"][2]][:3] == ["Lee", 1, 1]
    command("audit", *files, "--rules", "--html", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text()
    assert "1 of 1, full" in page
    grouped = "Minimum" in files[1].read_text()
    assert ("needs 2, and only 1 could come" in page) == ("Not running" in book.sheetnames) == grouped


def test_a_clash_is_a_no_and_writes_nothing(command, write, tmp_path):
    projects = write("p.csv", "Project,Places,Minimum,Must run\nDams,2,0,no\nBees,2,2,yes\nTides,3,0,no\n")
    code, out, _ = command("allocate", write("s.csv", FORM), projects, "--rules", "-o", tmp_path / "m.csv")
    assert (code, (tmp_path / "m.csv").exists()) == (1, False)
    assert "Only 1 left agent could come: Bo." in out


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_results_file_is_revised_and_marks_whom_to_tell(command, write, tmp_path, ending):
    projects, published = write("p.csv", "Project,Places\nDams,1\nBees,1\n"), tmp_path / f"first.{ending}"
    before = "Name,1st choice,2nd choice\nAna,Dams,\nBo,Dams,Bees\nCy,Bees,\nDi,Bees,\n"
    command("match", write("s.csv", before), projects, "--write-results", published)
    today = write("t.csv", before.replace("Ana,Dams,\n", "") + "Ed,Bees,\n")
    code, out, _ = command(
        "revise", today, projects, "--published", published, "--write-results", tmp_path / "new.csv"
    )
    assert code == 0
    assert out.startswith("1 left agent has left: Ana.\n1 left agent is new: Ed.\n")
    assert "Bo moves up from Bees to Dams: Ana withdrew from Dams." in out
    assert "Cy gets Bees: Bo moved out of Bees." in out
    rows = {row["Name"]: row for row in csv.DictReader((tmp_path / "new.csv").open(encoding="utf-8-sig"))}
    assert {name: row["Tell again"] for name, row in rows.items()} == {
        "Bo": "yes",
        "Cy": "yes",
        "Di": "no",
        "Ed": "yes",
    }
    assert rows["Ed"]["Waiting lists"] == "Bees (2nd of 2)"
    assert not any(other in row["Reason"] for name, row in rows.items() for other in {"Ana", *rows} - {name})
    again = json.loads(command("revise", today, projects, "--published", tmp_path / "new.csv", "--json")[1])
    assert (again["changes"], again["to_tell"]) == ([], [])


def test_a_misspelt_name_is_settled_by_the_flags_that_are_offered(command, write):
    words = "revise", write("s.csv", FORM.replace("Ana", "Ana Ott")), "--default-capacity", 1
    words += "--published", write("m.csv", "Anna Ott,Dams\nBo,Bees\n")
    code, _, err = command(*words)
    assert (code, "--renamed 'Anna Ott=Ana Ott' or --gone 'Anna Ott'" in err) == (2, True)
    assert "has left" not in command(*words, "--renamed", "Anna Ott=Ana Ott")[1]
    assert "has left: Anna Ott" in command(*words, "--gone", "Anna Ott")[1]


def test_a_sum_of_choice_numbers_does_not_hide_the_unplaced(command, write):
    files = write("s.csv", FORM), write("p.csv", "Project,Places\nDams,1\nBees,0\nTides,0\n")
    out = command("improve", *files, "--by", "seats", "--budget", 1, "--objective", "ranks")[1]
    assert "It places 2 of 3." in out


def test_a_hurried_report_does_not_ask_for_places_that_are_not_needed(command, files, write, tmp_path):
    found = write("m.json", json.dumps(dict(ms.allocate(ms.read_market(*files, rules=True)).matching)))
    command("audit", *files, "--rules", "--matching", found, "--html", tmp_path / "r.html", "--time-limit", 0)
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "Nothing is needed" in page
    assert "starts afresh" not in page


def test_allocate_points_to_a_lottery_that_can_be_run(command, files):
    err = command("allocate", *files, "--rules", "--ties", "tickets")[2]
    assert ("use matchsway lottery" in err, command("lottery", *files, "--rules")[0]) == (True, 0)


def test_check_and_explain_count_the_promises_of_a_revision(command, write, tmp_path):
    market = write("m.txt", "Ana: x\nBo: x\n\nx: Bo > Ana\n")
    results, plain = tmp_path / "revised.csv", write("published.csv", "Ana,x\n")
    command("revise", market, "--published", plain, "--write-results", results)
    code, out, _ = command("check", market, "--matching", results)
    assert (code, out.splitlines()[0]) == (
        0,
        "Stable, given the promises of this revision: it has no objections.",
    )
    assert json.loads(command("check", market, "--matching", results, "--json")[1])["held_off"] == [
        ["Bo", "x"]
    ]
    assert command("check", market, "--matching", plain)[0] == 1
    for words in (["Bo"], ["Bo", "x"]):
        out = command("explain", market, *words, "--matching", results)[1]
        assert ("only by taking a promised place" in out, "objection" in out) == (True, False)
