"""Several goals at once, with `each-goal` and without. Set MATCHSWAY_WPI to include that data."""

import random

import matchsway as ms
from benchmarks.anytime import in_short
from benchmarks.instances import city, fixed_pairs, missed_first_choices, wpi_years
from benchmarks.measure import header, row
from benchmarks.methods import leaving_out

SECONDS = 5


def main() -> None:
    header("Market", "With Include", "By", "Answer", "Without `each-goal`")
    for name, market in [*list(wpi_years().items())[:1], ("town", city(6_000, 600, 0))]:
        draw, today = random.Random(0), ms.stable_matching(market)
        wish = ms.Include([draw.choice(missed_first_choices(market))])
        parting = ms.Exclude(
            [draw.choice([(a, b) for a, b in fixed_pairs(market) if market.left[a][0] != b])]
        )
        for label, other, actions in (
            ("Exclude", parting, (ms.Swap(), ms.Delete(), ms.Seats())),
            ("5 more placed", ms.Placed(at_least=len(today) + 5), (ms.Swap(), ms.Seats())),
        ):
            for action in actions:
                usual = ms.solve(market, [wish, other], action, time_limit=SECONDS)
                with leaving_out("each-goal"):
                    without = ms.solve(market, [wish, other], action, time_limit=SECONDS)
                title = name if name == "town" else f"WPI {name}"
                row(title, label, action.kind.title(), in_short(usual), in_short(without))
