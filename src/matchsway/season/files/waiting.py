"""Files that could not be taken in yet, since they await an answer. They are saved with the work."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from matchsway.formats.asking import ReadingAnswer
from matchsway.season.files.sources import Sources

FURTHER_ROWS = "further_rows"  # an answer that is no option of the reader: it joins two files


class Waiting(NamedTuple):
    sources: Sources
    afresh: bool  # they are to replace the work, and not to update it
    names: Mapping[str, Any]  # the answers so far on who is `renamed` and who is `gone`

    def answered(self, answer: ReadingAnswer, earlier: Sources) -> Waiting:
        """The `earlier` sources are those of the work."""
        if FURTHER_ROWS in answer.options:
            return self._replace(sources=as_further_rows(self.sources, earlier))
        if answer.options.keys() & {"renamed", "gone"}:
            return self._replace(names=answer.added_to(self.names))
        return self._replace(sources=self.sources.stating(**answer.options))


def as_further_rows(sources: Sources, earlier: Sources) -> Sources:
    """With the earlier files of choices kept beside those that would have replaced them."""
    kept = [x for x in earlier.files if x.holds == "left" and x not in sources.files]
    return replace(sources, files=(*kept, *sources.files))
