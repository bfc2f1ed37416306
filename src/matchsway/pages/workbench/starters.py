"""For someone who has no files yet: the example, and a workbook to fill in."""

from __future__ import annotations

from importlib.resources import files

from matchsway.formats.writing.sheets import Sheet, workbook
from matchsway.season.files.dropped import File

_GUIDANCE = [
    "Replace the rows on the other two sheets with your own, and drop this workbook on the workbench.",
    "Students has a row for each. Write their choices as the Projects sheet spells them, the best first.",
    "Add more columns of choices if you need them. A student may leave the later ones empty.",
    "Any further column, such as a class or a telephone number, comes back out with the results.",
    "Projects has a row for each, with its number of places.",
    "Minimum is the fewest with whom a project can run.",
    "Supervisor limit is the most that a supervisor takes over all their projects.",
    "Delete the columns Minimum, Supervisor and Supervisor limit if you have no such rules.",
]


def example() -> list[File]:
    folder = files(__package__) / "example"
    return [File(name, (folder / name).read_bytes()) for name in ("responses.csv", "projects.csv")]


def example_day() -> list[File]:
    folder = files(__package__) / "example" / "day"
    return [File(name, (folder / name).read_bytes()) for name in ("pupils.csv", "workshops.csv")]


def template() -> bytes:
    students = [
        ["Ana Example", "ana@example.org", "Dams", "Bees", "Tides"],
        ["Bo Example", "bo@example.org", "Bees", "Dams", ""],
        ["Cy Example", "cy@example.org", "Dams", "Tides", "Bees"],
    ]
    projects = [["Dams", 3, 2, "Dr Lee", 4], ["Bees", 2, 1, "Dr Lee", 4], ["Tides", 2, 1, "Dr Moss", 2]]
    return workbook(
        [
            Sheet("Read me", ["How to use this workbook"], [[line] for line in _GUIDANCE]),
            Sheet(
                "Students", ["Student", "Email address", "1st choice", "2nd choice", "3rd choice"], students
            ),
            Sheet("Projects", ["Project", "Places", "Minimum", "Supervisor", "Supervisor limit"], projects),
        ]
    )
