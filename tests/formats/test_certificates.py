"""`certify`, `solve --write-certificate` and `verify --certificate`."""

import json

import pytest
from cases import extreme_case, priced_case, question_of, randoms
from hypothesis import given, settings

import matchsway as ms
from matchsway import checker
from matchsway.research import uniform
from matchsway.solving.pricing import proof

ACTIONS = ["swap", "reorder", "forbid", "delete"]
MARKET = ms.Market({"ana": ["x"], "bo": ["x"], "cy": ["x"]}, {"x": ["bo", "cy", "ana"]})
WISH = ms.Include([("ana", "x")])


@pytest.mark.parametrize("action", [*ACTIONS, "mix"])
@pytest.mark.parametrize("aim", ["include", "exclude", "stable"])
@given(rng=randoms)
def test_a_certificate_proves_all_that_a_small_result_claims(aim, action, rng):
    budget = rng.choice([None, None, rng.randint(0, 3)])
    result = ms.solve(*question_of(priced_case(rng, aim, action)), budget=budget)
    certificate = ms.certify(result)
    assert certificate.complete
    assert result.status == "infeasible" or certificate.bound == result.cost
    assert checker.check(json.loads(json.dumps(certificate.to_dict())))[1] == certificate.bound


@pytest.mark.parametrize("action", ACTIONS)
@pytest.mark.parametrize("aim", ["include", "exclude", "stable"])
@settings(max_examples=settings().max_examples // 3)
@given(rng=randoms)
def test_the_largest_prices_and_capacities_are_certified(aim, action, rng):
    result = ms.solve(*question_of(extreme_case(rng, aim, action)))
    certificate = ms.certify(result, time_limit=20)
    assert certificate.complete
    assert result.status == "infeasible" or certificate.bound == result.cost


@pytest.fixture(scope="module")
def branching():
    """A result that prices alone do not prove."""
    market = uniform(20, seed=7)
    return ms.solve(market, ms.Include([(0, market.left[0][-1])]), ms.Swap())


def test_a_proof_branches_until_it_is_complete(branching):
    certificate = ms.certify(branching)
    assert (certificate.bound, certificate.complete, certificate.cases > 1) == (branching.cost, True, True)


def test_a_proof_that_must_stop_says_how_far_it_got(branching, monkeypatch):
    monkeypatch.setattr(proof, "_MOST_PRICES", 0)
    certificate = ms.certify(branching)
    assert (certificate.complete, certificate.claimed) == (False, branching.cost)
    assert certificate.notes == ("a longer proof would be too large for the checker",)
    assert ms.certify(branching, time_limit=0).bound == 0


def test_it_is_about_the_tie_break_that_was_used_and_takes_any_names():
    market = ms.Market({1: [[1, 2]], 2: [1], "Zoë": [1]}, {1: [[2, "Zoë", 1]], 2: [1]})
    certificate = ms.certify(ms.solve(market, ms.Include([(1, 1)]), ms.Swap(prices={("right", 1): 3})))
    assert (certificate.bound, certificate.to_dict()["market"]["right"]["1"]) == (6, ["2", "Zoë", "1"])


def test_a_saved_result_is_certified_with_its_market():
    saved = ms.solve(MARKET, WISH, ms.Swap()).to_dict()
    assert ms.certify(ms.read_result(saved, MARKET)).bound == 2
    with pytest.raises(ms.InputError, match="needs its market"):
        ms.certify(ms.read_result(saved))
    with pytest.raises(ms.InputError, match="a result of solve"):
        ms.certify(saved)


@pytest.mark.parametrize(
    ("market", "goal", "action", "named"),
    [
        (MARKET, ms.Include([("ana", "x")], every=True), ms.Swap(), "the goal include-every"),
        (MARKET, ms.Unique(), ms.Swap(), "the goal unique"),
        (MARKET, WISH, ms.Seats(), "edits by seats"),
        (MARKET, WISH, [ms.Swap(), ms.Tiebreak()], "edits by tiebreak"),
        (
            ms.Market(MARKET.left, MARKET.right, {"x": 2}, minimums={"x": 2}),
            WISH,
            ms.Delete(),
            "a market with min",
        ),
    ],
)
def test_any_other_question_is_refused_by_name(market, goal, action, named):
    with pytest.raises(ms.InputError, match=f"no certificate for {named}"):
        ms.certify(ms.solve(market, goal, action))


@pytest.fixture
def solved(command, write, tmp_path):
    """Runs solve, and returns the three files that verify takes, with what solve told."""

    def run(*words, market=MARKET, name="proof"):
        ms.write_market(path := tmp_path / f"{name}-market.json", market)
        certificate = tmp_path / f"{name}.json"
        _, out, told = command("solve", path, *words, "--json", "--write-certificate", certificate)
        return path, write(f"{name}-result.json", out), certificate, told

    return run


def test_verify_checks_the_bound_with_a_certificate(solved, command):
    market, result, certificate, told = solved("--include", "ana", "x", "--by", "swap")
    assert "the certificate proves the lower bound 2, in 1 case" in told
    code, out, _ = command("verify", market, result, "--certificate", certificate)
    assert (code, "The certificate proves that this is the minimum." in out) == (0, True)
    checked = json.loads(command("verify", market, result, "--certificate", certificate, "--json")[1])
    assert (checked["verified"], checked["bound_checked"], checked["certified_bound"]) == (True, True, 2)
    assert "that needs --certificate" in command("verify", market, result)[1]


def test_a_dear_plan_that_is_called_optimal_is_caught(solved, command, write):
    market = uniform(12, seed=4)
    pair = 0, market.left[0][-1]
    path, _, certificate, _ = solved("--include", *pair, "--by", "swap", market=market)
    best, dear = (ms.solve(market, ms.Include([pair]), ms.Swap(), method=name) for name in ("auto", "direct"))
    assert best.cost < dear.cost
    forged = write(
        "forged.json", json.dumps(dear.to_dict() | {"status": "optimal", "lower_bound": dear.cost})
    )
    assert command("verify", path, forged)[0] == 0
    code, out, _ = command("verify", path, forged, "--certificate", certificate)
    assert (code, f"only {best.cost}, and the result claims {dear.cost}" in out) == (1, True)


def test_impossibility_is_certified_and_a_false_one_is_caught(solved, command, write):
    market, result, certificate, told = solved("--include", "ana", "x", "--by", "swap", "--budget", 1)
    assert "proves that it is impossible within the budget" in told
    code, out, _ = command("verify", market, result, "--certificate", certificate)
    assert (code, "no such edits within the budget of 1 can match" in out) == (0, True)
    for budget in (2, None):
        forged = write("forged.json", json.dumps(json.loads(result.read_text()) | {"budget": budget}))
        code, out, _ = command("verify", market, forged, "--certificate", certificate)
        assert (code, "claims that there is no plan" in out) == (1, True)


@pytest.mark.parametrize(
    ("words", "market", "fault"),
    [
        (["cy", "x", "--by", "swap"], MARKET, "another question"),
        (["ana", "x", "--by", "forbid"], MARKET, "another question"),
        (["ana", "x", "--by", "swap:2"], MARKET, "another question"),
        (["ana", "x", "--by", "swap", "--protect", "x"], MARKET, "another question"),
        (["ana", "x", "--by", "swap"], ms.Market(MARKET.left, {"x": ["cy", "bo", "ana"]}), "another market"),
        (["ana", "x", "--by", "swap"], ms.Market(MARKET.left, MARKET.right, {"x": 0}), "another market"),
    ],
)
def test_the_certificate_of_something_else_is_not_accepted(solved, command, words, market, fault):
    path, result, _, _ = solved("--include", "ana", "x", "--by", "swap")
    theirs = solved("--include", *words, market=market, name="theirs")[2]
    code, out, _ = command("verify", path, result, "--certificate", theirs)
    assert (code, fault in out) == (1, True)


def test_a_file_that_is_no_certificate_is_bad_input(solved, command):
    market, result, _, _ = solved("--include", "ana", "x", "--by", "swap")
    code, _, told = command("verify", market, result, "--certificate", result)
    assert (code, "it is not a certificate" in told) == (2, True)


def test_a_question_that_is_not_covered_is_refused_before_the_search(solved):
    _, result, certificate, told = solved("--include", "ana", "x", "--by", "seats")
    assert ("no certificate for edits by seats" in told, result.read_text()) == (True, "")
    assert not certificate.exists()
