"""The HTML report in a real browser."""

import io
import re

import numpy as np
import pypdf
import pytest

import matchsway as ms
from matchsway.research import school_choice

HOSTILE = '</td></script><img src="x" onerror="window.broken = 1">' + "long" * 30


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report at the size of a phone. Afterwards: no script failed, and nothing else was fetched."""
    page, events = browser.new_page(viewport={"width": 360, "height": 740}), []
    page.on("pageerror", lambda error: events.append(error))
    page.on("console", lambda message: events.append(message.text))
    page.on("request", lambda request: events.append(request.url))
    path = tmp_path / "report.html"

    def show(audit):
        path.write_text(audit.to_html(time_limit=2))
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        return page

    yield show
    assert events == [path.as_uri()]


def test_a_small_report_shows_names_as_text(show):
    market = ms.Market({HOSTILE: ["x", "y"], "b": ["y", "x"]}, {"x": ["b", HOSTILE], "y": [HOSTILE, "b"]})
    page = show(ms.audit(market, ms.stable_matching(market, "right")))
    assert page.locator(".findings li").first.inner_text().startswith("2 of 2 left agents have a place")
    assert page.locator("#allocation td").first.text_content() == HOSTILE
    assert (
        page.locator("img").count(),
        page.evaluate("window.broken"),
        page.locator("svg circle, .heat").count(),  # one rotation has no order, and equal costs no shades
    ) == (0, None, 0)


def test_a_large_report_sorts_searches_and_prints(show):
    random = np.random.default_rng(0)
    left, right = (np.argsort(random.random(shape)) for shape in ((1000, 20), (20, 1000)))
    page = show(ms.audit(ms.Market.from_arrays(left, right, [50] * 20), time_limit=2))
    names = page.locator("#allocation tbody td:first-child")
    assert names.count() == 12
    for _ in range(2):
        page.locator("#allocation th button").first.click()
    assert names.all_inner_texts()[:2] == ["999", "998"]
    page.fill("#allocation input", "987")
    assert names.all_inner_texts() == ["987"]
    page.fill("#allocation input", "")
    page.click("#allocation p button")
    assert names.count() == 1000
    assert page.locator(".heat").count() == 0
    page.emulate_media(media="print")
    assert not page.locator("#allocation input").is_visible()


def test_a_printed_table_has_its_headings_on_every_page(show):
    market = ms.Market(
        {f"guest{i}": ["x"] for i in range(150)},
        {"x": [[f"guest{i}" for i in range(150)]]},
        {"x": 150},
        nouns="guest,table",
    )
    page = show(ms.audit(market))
    texts = [sheet.extract_text() for sheet in pypdf.PdfReader(io.BytesIO(page.pdf(format="A4"))).pages]
    listed = [text for text in texts if re.search(r"guest\d+ x", text)]
    assert len(listed) > 2
    assert all("Guest Table Choice" in text for text in listed)


@pytest.mark.parametrize("names", [("\u05d3\u05df", "\u05e8\u05d5\u05df"), ("a\u202eb", "c\u2069\u202ed")])
def test_names_do_not_rearrange_a_sentence(show, names):
    one, other = names
    page = show(ms.audit(ms.Market({one: [1], other: [1]}, {1: [one, other]}), {other: 1}))
    page.set_viewport_size({"width": 1200, "height": 700})
    edit = page.locator("dd .aside", has_text="moves").first
    assert "\u202e" not in page.content()
    lefts = edit.evaluate(
        """span => [...span.textContent.matchAll(/[^ ]+/g)].map(word => {
            const range = document.createRange();
            range.setStart(span.firstChild, word.index);
            range.setEnd(span.firstChild, word.index + word[0].length);
            return range.getBoundingClientRect().left;
        })"""
    )
    assert lefts == sorted(lefts)


def test_it_follows_what_must_be_decided_and_says_how_it_was_made(show, root):
    market = ms.read_market(root / "examples/tied.txt", ties="lottery", seed=1, nouns="student,project")
    page = show(ms.audit(market, seed=7))
    assert page.locator("h2").all_inner_texts() == [
        "Who is placed, and how well",
        "Who is not, and why",
        "Fill and demand",
        "Objections",
        "What would place more",
        "What the lottery decided",
        "The allocation",
        "How this was made",
        "Appendix: distances and exposure",
    ]
    summary = page.inner_text(".findings")
    assert "1 student has no place, while 1 place stands empty in 1 project" in summary
    assert "Another tie-break places 4" in summary
    assert re.search(
        rf"tied.txt: the students.*lottery with draw number 1\s+Draw number of the searches\s+7"
        rf"\s+Version\s+matchsway {ms.__version__}",
        page.inner_text("footer"),
        re.DOTALL,
    )


def test_the_curve_of_seats_is_that_of_improve(show):
    market = school_choice(40, right=5, places=0.8, seed=2)
    page = show(ms.audit(market, time_limit=0))
    rows = [row.split("\t")[:2] for row in page.locator("#seats tbody tr").all_inner_texts()]
    assert (page.locator(".curve circle").count(), rows[-1][1]) == (len(rows) + 1, "40")
    for seats, placed in rows:
        found, *bound = map(int, re.findall(r"\d+", placed))
        assert found <= ms.improve(market, ms.Seats(), int(seats)).value <= max([found, *bound])
