"""Every code has a template, every template is used, and the values fit it."""

import ast
import json
import pickle
import re
from pathlib import Path
from string import Formatter

import pytest
from browsing import JARGON

import matchsway as ms
from matchsway.market.messages import Message, as_data, catalogue, from_data, worded
from matchsway.market.nouns import Nouns
from matchsway.season.files.sources import for_pages

TEMPLATES, OF_PAGES = catalogue()
TREES = [ast.parse(path.read_text(encoding="utf-8")) for path in Path(ms.__file__).parent.rglob("*.py")]
NODES = [node for tree in TREES for node in ast.walk(tree)]
# These speak of a file format's own terms, or answer a flag.
NOT_FOR_ORGANISERS = {
    *("broken-glasgow", "counts-disagree", "no-agent-number", "second-line", "no-side"),
    *("no-such-agent", "on-both-sides", "on-other-side"),
}


def values_of(code):
    templates = (table.get(x, "") for table in (TEMPLATES, OF_PAGES) for x in (code, f"{code}-remedy"))
    fields = {field for text in templates for _, field, _, _ in Formatter().parse(text) if field}
    return {field for field in fields if not field.startswith("--")} - {"left", "right"}


def test_every_call_gives_a_known_code_and_all_its_values():
    calls = 0
    for node in (
        x for x in NODES if isinstance(x, ast.Call) and x.args and isinstance(x.args[0], ast.Constant)
    ):
        name = ast.unparse(node.func)
        if re.fullmatch(r"Message|fault|unsettled|.*reading\.(note|ask|repair|skip)", name):
            code, given = node.args[0].value, {keyword.arg for keyword in node.keywords}
            assert code in TEMPLATES
            assert None in given or values_of(code) <= given, code
            calls += 1
    assert calls > 200


def test_every_template_is_used():
    texts = {node.value for node in NODES if isinstance(node, ast.Constant)}
    assert {code.removesuffix("-remedy") for code in (*TEMPLATES, *OF_PAGES)} - texts == set()


def test_a_page_is_shown_no_flag_and_no_jargon():
    own_words = {code: re.sub(r"\{[^}]*\}", "x", text) for code, text in (TEMPLATES | OF_PAGES).items()}
    assert {code for code, text in own_words.items() if JARGON.search(text)} == NOT_FOR_ORGANISERS


def test_the_users_own_text_is_never_reworded():
    message = Message("names-unused", "--rules.csv", called="'left agent --columns'", side="right")
    page = worded(message, for_pages(Nouns().replaced("pupil,club")))
    assert page == "--rules.csv: 'left agent --columns' names clubs, and was not used"


@pytest.mark.parametrize(
    "copied",
    [lambda x: pickle.loads(pickle.dumps(x)), lambda x: from_data(json.loads(json.dumps(as_data(x))))],
)
def test_a_notice_keeps_its_facts(copied):
    notice = copied(ms.read_market({"Ana": ["x", "x"]}, capacities={"x": 1}).notices[0])
    assert (notice.code, notice.values["times"], notice.values["problem"].code) == (
        "repair",
        1,
        "repeated-choice",
    )


def test_a_saved_message_that_is_no_longer_known_is_its_text():
    assert from_data({"code": "gone", "where": "", "values": {}, "text": "as it was"}) == "as it was"


def test_an_error_speaks_in_the_markets_nouns_and_has_its_facts(write):
    files = write("l.csv", "Pupil,1st\nIda,Kilm\nBo,Loom"), write("r.csv", "Club,Places\nKiln,1\nLoom,1")
    with pytest.raises(ms.InputError, match="no club is named 'Kilm'") as caught:
        ms.read_market(*files)
    (question,) = caught.value.messages
    assert (question.doubt.code, question.doubt.values["name"]) == ("unknown-name", "Kilm")
