"""Data flows one way, and so do imports: lazy ones too."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import matchsway

LAYERS = [
    "support",
    "market",
    "stability",
    "questions",
    "solving",
    "formats",
    "analysis",
    "season",
    "pages",
    "research",
    "cli",
]
SOURCE = Path(matchsway.__file__).parent
TREES = {
    ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text()
    )
    for path in SOURCE.glob("*/**/*.py")
}


def imports(module):
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                name = f"{node.module}.{alias.name}"
                yield from (found for found in [name if name in TREES else node.module] if found in TREES)


def test_a_package_imports_only_from_those_before_it():
    def layer(module):
        return LAYERS.index(module.split(".")[1])

    assert [(a, b) for a in TREES for b in imports(a) if layer(b) > layer(a)] == []


def test_no_modules_import_each_other_in_a_circle():
    assert len(list(TopologicalSorter({a: set(imports(a)) for a in TREES}).static_order())) == len(TREES)


def test_nothing_reaches_into_a_market():
    for module, tree in TREES.items():
        private = {"_lists", "_roster", "_ties", "_rules", "_origin"}
        reaches = [
            node.lineno
            for node in ast.walk(tree)
            if isinstance(node, ast.Attribute) and node.attr in private and ast.unparse(node.value) != "self"
        ]
        assert module.startswith("matchsway.market.") or reaches == [], module


def test_no_two_classes_share_a_name():
    # `checker.py` is not among these: it imports nothing, and so has its own `Question`.
    classes = (node for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    assert [name for name, n in Counter(each.name.lstrip("_") for each in classes).items() if n > 1] == []


def test_what_reads_by_a_schema_imports_nothing_that_guesses():
    dull = tuple(
        f"matchsway.formats.{x}." for x in ("containers", "layouts", "assembling", "rules", "schema")
    )
    assert [(a, b) for a in TREES if a.startswith(dull) for b in imports(a) if ".detecting" in b] == []
