"""The pages read forms and show what a season's steps return. They decide nothing themselves."""

import ast
from pathlib import Path

import matchsway

WORKBENCH = Path(matchsway.__file__).parent / "pages/workbench"
TREES = {
    path.relative_to(WORKBENCH).as_posix(): ast.parse(path.read_text()) for path in WORKBENCH.rglob("*.py")
}
# What makes or changes the work, or searches.
DECIDING = (
    *(
        f"season.{name}"
        for name in ("adjusting", "amendments", "copies", "late_changes", "promises", "proposals")
    ),
    *(
        f"season.{name}"
        for name in ("searches", "settling", "tolerance", "files.newer_files", "saving.stored")
    ),
    *(f"analysis.{name}" for name in ("allocation", "lottery", "revision.revision")),
    *(f"season.timetables.{name}" for name in ("adjusting", "methods", "searches", "settling")),
    "solving.solve",
    "solving.improve",
    "stability.queries",
    "stability.keeping",
)


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}." for alias in node.names)


def attributes(tree):
    return {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}


def test_no_page_imports_what_decides():
    forbidden = tuple(f"matchsway.{name}." for name in DECIDING)
    assert all((WORKBENCH.parent.parent / f"{name.replace('.', '/')}.py").exists() for name in DECIDING)
    assert [
        (path, x) for path, tree in TREES.items() for x in imported(tree) if x.startswith(forbidden)
    ] == []
    methods = {
        x for tree in TREES.values() for x in imported(tree) if x.startswith("matchsway.season.methods.")
    }
    assert methods == {"matchsway.season.methods.Comparison."}


def test_no_page_makes_a_work_of_its_own():
    work = ast.parse((WORKBENCH.parent.parent / "season/work.py").read_text())
    functions = (node for node in ast.walk(work) if isinstance(node, ast.FunctionDef))
    making = {node.name for node in functions if ast.unparse(node.returns) == "Work"}
    assert "pinned" in making
    assert {path: found for path, tree in TREES.items() if (found := making & attributes(tree))} == {}


def test_a_button_sees_only_the_season():
    buttons = {path: tree for path, tree in TREES.items() if path.startswith("actions/")}
    assert [path for path, tree in buttons.items() if "work" in attributes(tree)] == []
    called = set().union(*map(attributes, buttons.values()))
    assert {"choose", "pin", "withdraw", "publish", "place_everyone", "restore"} <= called
