"""The account of one choice that someone did not get, in parts that a letter can put together."""

from __future__ import annotations

from dataclasses import dataclass, field

from matchsway.analysis.reasons.cost_to_others import Cost


@dataclass
class Account:
    sentences: list[str]
    general: set[str] = field(default_factory=set)  # those of them that hold for other choices too
    aims: list[str] = field(default_factory=list)  # of the whole allocation; they close the letter
    cost: Cost | None = None

    def say(self, sentence: str) -> None:
        self.sentences.append(sentence)

    def say_once(self, sentence: str) -> None:
        self.sentences.append(sentence)
        self.general.add(sentence)
