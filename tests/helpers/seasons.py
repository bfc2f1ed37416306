"""A small form, and seasons that start from it."""

import csv
import io

import matchsway as ms

FORM = """Name,Email,First choice,Second choice
Ann Lee,ann@x.example,Bridges,Coral
Bob Ray,bob@x.example,Bridges,Coral
Cat Fox,cat@x.example,Bridges,Drones
Dan Wu,dan@x.example,Coral,Bridges
Eve Po,eve@x.example,Coral,Drones
Fay Oz,fay@x.example,Drones,Bridges
Gus Ito,gus@x.example,Bridges,
"""
PLAIN = "Project,Places\nBridges,2\nCoral,2\nDrones,2\nEngines,2\n"
RULED = (
    "Project,Places,Supervisor,Supervisor limit,Minimum\n"
    "Bridges,3,Dr Ash,4,2\nCoral,3,Dr Ash,4,2\nDrones,3,Dr Birch,4,2\nEngines,2,Dr Birch,4,2\n"
)


def read(form=FORM, projects=PLAIN, **options):
    rules = {"rules": True} if "Minimum" in projects else {}
    return ms.read_market(io.BytesIO(form.encode()), io.BytesIO(projects.encode()), **rules, **options)


def chosen(projects=PLAIN, method="lottery", published=False, market=None):
    season = ms.Season(market or read(projects=projects), seed=1).choose(method).season
    return season.publish().season if published else season


def rows_of(season):
    """Of its results file, by name."""
    rows = csv.DictReader(io.StringIO(season.results().content("csv").decode("utf-8-sig")))
    return {row["Listed as"]: row for row in rows}


def letters(season):
    return {a: " ".join(season.explain(a).sentences) for a in season.market.left}
