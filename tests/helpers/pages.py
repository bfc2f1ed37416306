"""An organiser's season through the pages alone, by people's names."""

import csv
import html
import io
import json
import re
import time


class Season:
    def __init__(self, server):
        self.server = server

    def start(self, market, method=None):
        self.places = list(market.right)
        self.server.upload(as_files(market))
        if method:
            self.choose(method)
        return self

    def choose(self, method):
        self.server.answer("compare", "choose", seed=1)
        return self.step("choose", "choose", method=method)

    def propose(self, action, page="allocation", **fields):
        """The text of the page, once any search has ended."""
        assert (
            'role="alert"'
            not in self.server.get(self.server.post(page, do=action, **fields).headers["Location"]).decode()
        )
        while b"true" in self.server.get("progress"):
            time.sleep(0.01)
        return self.server.text(page)

    @property
    def has_proposal(self):
        return b'value="apply"' in self.server.get("allocation")

    def step(self, action, page="allocation", **fields):
        """Applies what is proposed, and returns the text of the preview."""
        text = self.propose(action, page, **fields)
        if self.has_proposal:
            self.server.do("apply")
        return text

    def put(self, action, name, place):
        names = list(self.results)
        right = "" if place is None else len(names) + self.places.index(place)
        return self.step(action, left=names.index(name), right=right, anywhere="yes")

    def set_places(self, place, seats):
        return self.step("capacity", right=len(self.results) + self.places.index(place), seats=seats)

    def export(self, market):
        self.server.upload(as_files(market), adding="yes")
        while b"true" in self.server.get("progress"):
            time.sleep(0.01)
        self.server.do("apply")

    @property
    def results(self):
        rows = csv.DictReader(io.StringIO(self.server.get("results.csv").decode("utf-8-sig")))
        return {row["Listed as"]: row for row in rows}

    @property
    def allocation(self):
        return self.server.allocation()

    @property
    def to_tell(self):
        return {name for name, row in self.results.items() if row.get("Tell again") == "yes"}

    @property
    def log(self):
        return self.server.text("download")

    def report(self):
        self.server.answer("report", "download")
        return text_of(self.server.get("report.html").decode())

    def reopen(self):
        self.server.upload({"work.json": self.server.get("work.json")})


def as_files(market):
    return {"market.json": json.dumps({"format": 1 + market.has_rules, **market.to_dict()}).encode()}


def text_of(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())
