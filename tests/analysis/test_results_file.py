"""The results file loses nothing: not in a workbook's cell, and not in Word's mail merge."""

import csv
import io
import re

import openpyxl
import pytest
from cases import randoms
from crowded import banded
from hypothesis import given

import matchsway as ms
from matchsway.formats.writing.mail_merge import parts_of

ESSAY = "I like water. " * 2400


def units(text):
    return len(text.encode("utf-16-le")) // 2


def as_word_sees_it(path):
    if path.suffix == ".csv":
        headers, *rows = csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig")))
    else:
        headers, *rows = openpyxl.load_workbook(path)["Results"].iter_rows(values_only=True)
    return [{h: str(x or "")[:255] for h, x in zip(headers[:255], row, strict=False)} for row in rows]


def merged(row, header):
    return " ".join(text for h, text in row.items() if re.fullmatch(rf"{header} part \d+", h)).strip()


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("own_columns", [0, 300])
def test_a_mail_merge_gets_the_address_the_place_and_the_whole_reason(write, tmp_path, suffix, own_columns):
    projects, about = [f"Project {j}" for j in range(5)], "A long description. " * 30 + "End."
    extra = [f"Question {chr(97 + k // 26)}{chr(97 + k % 26)}" for k in range(own_columns)]
    header = ["Name", *extra, "Email", *(f"Choice {j + 1}" for j in range(5))]
    rows = [
        [f"Student {i}", *["some words"] * own_columns, f"s{i}@uni.example", *projects] for i in range(12)
    ]
    form = write("form.csv", "\n".join(map(",".join, [header, *rows])))
    offer = write("p.csv", "Project,Description,Places\n" + "".join(f"{b},{about},2\n" for b in projects))
    found = ms.allocate(ms.read_market(form, offer, layout="choices,names"))
    path = tmp_path / f"r.{suffix}"
    assert ms.write_results(path, found) == []
    seen = as_word_sees_it(path)
    for i, row in enumerate(seen):
        name = row["Listed as"]
        reason = " ".join(found.explain(name).sentences[1:]).replace("\u2068", "").replace("\u2069", "")
        assert (row["Email"], row["Allocation"]) == (f"s{i}@uni.example", found.matching.get(name, ""))
        assert merged(row, "Reason").endswith(reason) or "no better choice" in reason
        assert own_columns or merged(row, "Allocation: Description") == about * (name in found.matching)
    assert max(len(merged(row, "Reason")) for row in seen) > 600
    assert dict(ms.read_published(path, found.market)) == {
        a: found.matching.get(a) for a in found.market.left
    }


@given(randoms)
def test_the_parts_are_short_and_are_the_text(rng):
    words = ["".join(rng.choices("ab\N{BALLOON}", k=rng.choice([0, 3, 9, 100]))) for _ in range(60)]
    parts = parts_of(text := " ".join(words))
    assert " ".join(parts) == text
    assert max(map(units, parts)) <= 255
    assert "".join(parts_of("x" * 600)) == "x" * 600


@pytest.mark.parametrize("essay", [ESSAY, "\N{BALLOON}" * 20_000], ids=["letters", "emoji"])
def test_a_cell_that_is_too_long_is_cut_and_named(command, write, tmp_path, essay):
    form = write("s.csv", f"Student,Motivation,1st choice\nAna,none,Dams\nZebedee,{essay},Bees\n")
    files = form, write("p.csv", "Project,Places\nDams,1\nBees,1\n")
    code, _, err = command("allocate", *files, "--write-results", tmp_path / "r.xlsx")
    notice = "sheet 'Results', row 3 ('Zebedee'), column 'Motivation'"
    assert (code, notice in err) == (0, True)
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    cell = book["Results"].cell(3, 2).value
    assert (cell.endswith("[cut]"), 32_700 < units(cell) <= 32_767, essay.startswith(cell[:-6])) == (
        True,
    ) * 3
    assert any(notice in what for _, what in book["How it was made"].iter_rows(values_only=True))
    assert "cut" not in command("allocate", *files, "--write-results", tmp_path / "r.csv")[2]
    assert essay.strip() in (tmp_path / "r.csv").read_text(encoding="utf-8-sig")


def test_the_time_limit_leaves_time_for_the_file(command, tmp_path, monkeypatch):
    ms.write_market(market := tmp_path / "m.json", banded(300, 1))
    monkeypatch.setattr("matchsway.cli.outputs.seconds_to_write", lambda *_: 999.5)
    out = command("allocate", market, "--time-limit", 1000, "--write-results", tmp_path / "r.csv")[1]
    assert "cut short" in out
    err = command("allocate", market, "--time-limit", 0, "--write-results", tmp_path / "r.csv")[2]
    assert "takes about 1000 s to write, which is over the time limit" in err
