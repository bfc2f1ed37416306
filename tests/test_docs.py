"""The examples in the README and the docs give the output that they show."""

import doctest
import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import matchsway as ms
from matchsway import research
from matchsway.solving.engine.catalogue import METHODS

ROOT = Path(__file__).parent.parent
PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if "```" in page.read_text()]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


@pytest.fixture(autouse=True)
def _beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name
)
def test_commands(page, command):
    for step in "".join(blocks(page, "console")).replace("\\\n", "").split("$ ")[1:]:
        line, _, shown = step.partition("\n")
        program, *words = shlex.split(line)
        if program == "cat":
            printed = Path(words[0]).read_text()
        elif program == "python":
            printed = subprocess.run(
                [sys.executable, *words], capture_output=True, text=True, check=True
            ).stdout
        else:
            _, out, err = command(*words)
            printed = err + out
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), f"{line}\n{printed}"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "pycon")], ids=lambda page: page.name
)
def test_python(page):
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page.name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert outcome.attempted
    assert not outcome.failed


def test_each_layout_shown_reads_as_it_says(write):
    page, right = ROOT / "docs/input.md", write("right.txt", "Dams (2): Ana\nBees: Ana = Bo\n")
    expected = ms.Market(
        {"Ana": ["Dams", "Bees"], "Bo": ["Bees"]}, {"Dams": ["Ana"], "Bees": [["Ana", "Bo"]]}, {"Dams": 2}
    )
    markets = [ms.read_market(write("left.csv", text), right, strict=True) for text in blocks(page, "csv")]
    markets += [ms.read_market(write("market", text), strict=True) for text in blocks(page, "market")]
    assert markets == [expected] * 13


def test_every_method_is_described():
    described = re.findall(r"^\| `([a-z-]+)` \|", (ROOT / "docs/methods.md").read_text(), re.MULTILINE)
    assert set(described) == set(METHODS)


def test_the_glossary_points_to_things_that_exist():
    source = "".join(path.read_text() for path in ROOT.glob("src/**/*.py"))
    glossary = (ROOT / "docs/development.md").read_text().split("## Glossary")[1].split("\n## ")[0]
    named = {name for cell in re.findall(r"([^|]*)\|\n", glossary) for name in re.findall(r"`(\w+)`", cell)}
    assert len(named) > 30
    assert named - set(re.findall(r"^(?:class|def) (\w+)", source, re.MULTILINE)) == set()


def test_all_that_is_public_has_a_docstring_of_its_own():
    public = {name: getattr(module, name) for module in (ms, research) for name in module.__all__}
    # A dataclass or a named tuple with none is given its signature.
    assert [name for name, x in public.items() if (x.__doc__ or f"{name}(").startswith(f"{name}(")] == []


def test_the_citation_is_of_this_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert citation["version"] == ms.__version__
    assert citation["authors"][0]["name"] in (ROOT / "LICENSE").read_text()


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists()
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_schema_that_is_shown_is_the_one_that_is_detected(root):
    (shown,) = blocks(root / "docs/input.md", "schema")
    assert ms.read_market(root / "examples/choices.csv", root / "examples/topics.csv").schema == json.loads(
        shown
    )
