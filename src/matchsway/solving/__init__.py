"""Finds the cheapest plan for a question, and proves it.

`solve`, `improve`, `allocate` and `revise` are the ways in. They hand the question to the `engine`, which
runs *methods* on it. Every other folder is a family of methods, and opens with what it claims, why that is
true, and a market small enough to follow by hand. A good order to read them in:

    polynomial, parameterised   the paper's algorithms
    first_answers, bounds       quick plans, and what any plan must cost
    cpsat                       the model that can answer anything
    incremental, cases          a market that stays stable as it is edited, and a goal put in its terms
    annealing, sieve            what finds plans on that market, and what rules them out
    pricing                     a bound that treats each agent exactly, and that anyone can check
    obstacles                   making a given matching the only stable one
    seats, ties, mixes          added seats, other tie-breaks, and several actions or goals at once
    flows                       the best allocation, exactly or as a bound
    rules, revising             markets with rules, and the fewest moves from a published allocation
    timetables                  several places each, which has a search of its own

`stated_model` gives a question's exact model to a solver outside.
"""
