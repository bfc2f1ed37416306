"""What may be said of a matching's stability when lists have ties."""

from __future__ import annotations

from matchsway.support.wording import counted


def stability_in_words(tie_break: str | None, objections: int, blocking: int) -> list[str]:
    """The objections first, then what follows only from the tie-break.

    >>> stability_in_words(None, 2, 2)
    ['The matching is not stable: it has 2 objections.']
    """
    if objections:
        opening = f"The matching is not stable: it has {counted(objections, 'objection')}."
    else:
        opening = "The matching has no objections." if blocking else "The matching is stable."
    if tie_break is None:
        return [opening]
    rule, extra = f"Ties are broken by {tie_break}.", blocking - objections
    if not extra:
        return [opening, rule]
    pairs = counted(
        extra,
        "more pair blocks" if objections else "pair blocks",
        "more pairs block" if objections else "pairs block",
    )
    other = "" if objections else " Another tie-break makes this matching stable."
    return [opening, f"{rule} {pairs} only because of that rule: one or both are indifferent.{other}"]
