"""Input past a limit is refused, and before it is parsed."""

import json

import pytest
from samples import LAYOUTS, as_csv, save_workbook, tables

import matchsway as ms
from matchsway.formats import limits
from matchsway.formats.containers import sources


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("m.txt", "1000000000 1000000000\n1 1\n", "limit of 25,000,000 agents"),
        ("m.txt", "3 1\n1 1\n", "announces 3 \\+ 1 agents, but 1 lines follow"),
        ("m.json", "[" * 100_000, "limit of 32 levels"),
        ("m.yaml", "[" * 100, "limit of 32 levels"),
        (
            "m.yaml",
            "a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i},' * 9}]\n" for i in range(30)),
            "aliases expanded",
        ),
        ("m.json", '{"format": 4, "left": {}, "right": {}}', "needs a newer matchsway"),
        ("m.json", '{"left": {}, "right": {}, "capacites": {}}', "did you mean 'capacities'"),
    ],
    ids=range(7),
)
def test_limits_and_shapes(name, text, message, write):
    with pytest.raises(ms.InputError, match=message):
        ms.read_market(write(name, text))


@pytest.mark.parametrize(
    ("limit", "unit"),
    [("FILE_BYTES", "bytes"), ("UNPACKED_BYTES", "bytes unpacked"), ("PAIRS", "list entries")],
)
def test_size_limits(limit, unit, monkeypatch, tmp_path):
    book = save_workbook(tmp_path / "m.xlsx", dict(zip("AB", tables("choices"), strict=True)))
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(ms.InputError, match=f"limit of 5 {unit}"):
        ms.read_market(book)


def test_zeros_and_the_other_side_do_not_count(write, monkeypatch):
    left, right = ([f"{letter}{i}" for i in range(30)] for letter in "ab")
    scores = as_csv([["", *right], *([a, 0.5, *[0, 0.0] * 14, 0] for a in left)])
    monkeypatch.setattr(limits, "PAIRS", 100)
    assert len(ms.read_market(write("l.csv", scores), {"b0": left, **dict.fromkeys(right[1:])}).left) == 30
    both = write(
        "m.json", json.dumps({"left": dict.fromkeys(left, right), "right": dict.fromkeys(right, left)})
    )
    monkeypatch.setattr(limits, "PAIRS", 900)
    assert len(ms.read_market(both).left) == 30
    monkeypatch.setattr(limits, "PAIRS", 890)
    monkeypatch.delattr(sources, "parse_json")
    with pytest.raises(ms.InputError, match="890 list entries on one side"):
        ms.read_market(both)


@pytest.mark.parametrize("layout", ["choices", "one cell", "long ranks", "ranks", "json"])
def test_entries_are_counted_before_the_file_is_parsed(layout, write, monkeypatch):
    left, right = ([f"{letter}{i}" for i in range(30)] for letter in "ab")
    paths = [
        write(f"{i}", json.dumps(lists) if layout == "json" else as_csv(LAYOUTS[layout](lists, others)))
        for i, (lists, others) in enumerate(
            [(dict.fromkeys(left, right), right), (dict.fromkeys(right, left), left)]
        )
    ]
    monkeypatch.setattr(limits, "PAIRS", 930)
    assert len(ms.read_market(*paths).left) == 30
    monkeypatch.setattr(limits, "PAIRS", 860)
    monkeypatch.delattr(sources, "read_table")
    monkeypatch.delattr(sources, "parse_json")
    with pytest.raises(ms.InputError, match="limit of 860 list entries"):
        ms.read_market(*paths)
