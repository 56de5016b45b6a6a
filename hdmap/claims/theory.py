"""Checks of the model, Theorem 1 and the lemmas.

`hdmap.solve` is built on these results, so it cannot witness for them. The evidence comes from
`solve_discounted`, which tries every action at every age.
"""

import math
from functools import partial
from itertools import pairwise, product

import hdmap
from hdmap.claims.verdicts import Claim, Finding, by_cases, by_parts, tally
from hdmap.core.display import action_label
from hdmap.core.model import Model, Vehicle
from hdmap.core.policy import Policy

MANY, FEW = 1000, 100
# So close to 1 that the discounted optimum is the average-cost one, except in a near tie.
NEARLY_1 = 1 - 1e-9
DISCOUNTS = (0.5, 0.9, 0.99)
AGES = range(1, 41)
ACTIONS = ((), ("L",), ("H",), ("L", "H"))
# L and H with η_L/η_H = min(1, (1 − Q_H)/(1 − Q_L)), once for each side of the minimum.
BOUNDARY = (((1, 0.5, 1), (0.25, 1, 2)), ((0.5, 0.5, 1), (0.5, 1, 3)))


def _optimum(model: Model, rho: float = NEARLY_1) -> Policy:
    return hdmap.solve_discounted(model, rho).policy


def _letters(policy: Policy) -> list[str]:
    return [action_label(names) for _, names in policy.steps]


def _as_stated(model: Model, rho: float = NEARLY_1) -> bool:
    """Whether the actions come in the order that the printed conditions give, ending with B."""
    stated, taken = hdmap.stated_structure(model), _letters(_optimum(model, rho))
    order = () if stated is None else ("N", *stated.order)
    return taken[-1] == "B" and taken == [letter for letter in order if letter in taken]


def _discounted_cases() -> list[tuple[Model, float]]:
    return list(product(hdmap.random_models(FEW), DISCOUNTS))


def workflow() -> Finding:
    cases = []
    for seed, model in enumerate(hdmap.random_models(10, min_beta=0.01)):
        policy = hdmap.solve(model).policy
        run = hdmap.simulate(model, policy, 100_000, seed)
        cases.append(abs(run.cost - hdmap.average_cost(model, policy)) <= 4 * run.stderr)
    return by_cases(cases, "random models, simulated for 100,000 slots")


def theorem_1() -> Finding:
    ordered = [_as_stated(model) for model in hdmap.random_models(MANY)]
    edges = [Model(0.01, {"L": Vehicle(*low), "H": Vehicle(*high)}) for low, high in BOUNDARY]
    covered = [hdmap.stated_structure(model) is not None for model in edges]
    return Finding(
        f"The order is as stated in {tally(ordered)} random models. The conditions cover "
        f"{tally(covered)} models on the edge of None-H.",
        by_parts(all(ordered), all(covered)),
    )


def figure_2() -> Finding:
    seen = {tuple(_letters(_optimum(model))) for model in hdmap.random_models(MANY)}
    cases = [("N", *structure.order) in seen for structure in hdmap.Structure]
    return Finding(f"{tally(cases)} occur among random models.", by_parts(*cases))


def figure_3() -> Finding:
    high = Vehicle(0.7, 0.7, 0.7 * 5.71)
    grid = product(range(1, 20), range(1, 21))
    lows = (Vehicle(1, i / 20, i / 20 * j * 0.55) for i, j in grid)
    cases = [_as_stated(Model(1e-3, {"L": low, "H": high})) for low in lows]
    return by_cases(cases, "points of a grid over Q_L and η_L")


def bounds(structure: str) -> Finding:
    cases = []
    for model in hdmap.random_models(MANY):
        if hdmap.stated_structure(model) == structure:
            policy, limits = _optimum(model), list(hdmap.bounds(model).items())
            cases.append(
                all(
                    action_label(policy(int(limit))) in dict(limits[index:])
                    for index, (_, limit) in enumerate(limits)
                )
            )
    return by_cases(cases, f"random {structure} models")


def finite() -> Finding:
    cases = []
    for model, rho in _discounted_cases():
        never = model.beta * (1 + rho) / (1 - rho) ** 3
        cases.append(0 < hdmap.solve_discounted(model, rho).value(1) <= never * (1 + 1e-9))
    return by_cases(cases, "cases: never recruiting is an upper bound")


def bellman() -> Finding:
    cases = []
    for model, rho in _discounted_cases():
        value = hdmap.solve_discounted(model, rho).value
        for age in (1, 10, 100):
            best = min(
                model.slot_cost(age, a)
                + rho * sum(p * value(to) for to, p in model.transitions(age, a).items())
                for a in ACTIONS
            )
            cases.append(math.isclose(value(age), best, rel_tol=1e-9))
    return by_cases(cases, "cases of model, discount factor and age")


def monotone() -> Finding:
    values = (hdmap.solve_discounted(*case).value for case in _discounted_cases())
    cases = [all(a <= b for a, b in pairwise(map(value, AGES))) for value in values]
    return by_cases(cases, f"cases, over ages 1 to {AGES[-1]}")


def limit() -> Finding:
    cases = []
    for model in hdmap.random_models(FEW):
        best, near = hdmap.solve(model), hdmap.solve_discounted(model, NEARLY_1)
        close = math.isclose((1 - NEARLY_1) * near.value(1), best.cost, rel_tol=1e-6)
        cases.append(close and near.policy == best.policy)
    return by_cases(cases, "random models at ρ = 1 − 1e-9")


def first_and_last() -> Finding:
    orders = (_letters(_optimum(*case)) for case in _discounted_cases())
    return by_cases(["N" not in order[1:] and "B" not in order[:-1] for order in orders], "cases")


def inequalities() -> Finding:
    cases = []
    for model in hdmap.random_models(MANY):
        _, low, high, both = map(model.action, ACTIONS)
        best, other = sorted((low, high), key=lambda action: action.cost_effectiveness)
        eta = best.cost_effectiveness
        dominated = best.success <= other.success or hdmap.marginal_cost(other, best) < eta
        cases.append(both.cost_effectiveness >= eta and dominated)
    return by_cases(cases, "random models")


def discounted_structure() -> Finding:
    return by_cases([_as_stated(*case) for case in _discounted_cases()], "random cases")


def truncated_slot() -> Finding:
    cases = []
    for model, rho in _discounted_cases():
        policy, m = _optimum(model, rho), int(hdmap.bounds(model)["B"]) + 1
        costs = [model.slot_cost(age, policy(age)) for age in range(m, m + 10)]
        cases.append(costs[0] == min(costs))
    return by_cases(cases, "cases, just above the last bound")


CLAIMS = (
    Claim(
        "Fig. 1 and the model",
        "A slot of three stages has the expected cost u(δ, a).",
        "4 standard errors",
        "simulations.ipynb#monte-carlo",
        workflow,
    ),
    Claim(
        "Theorem 1",
        "The optimal policy has one of four threshold structures, picked by four conditions.",
        "exact",
        "theorem.ipynb#theorem-1-check",
        theorem_1,
    ),
    Claim("Fig. 2", "There are four orders of actions.", "exact", "theorem.ipynb#fig-2", figure_2),
    Claim(
        "Fig. 3",
        "The conditions map out the structures at Q_H = 0.49 and η_H = 5.71.",
        "exact",
        "theorem.ipynb#fig-3",
        figure_3,
    ),
    *(
        Claim(
            f"Lemma {number}",
            f"Each {name} threshold is at most its bound.",
            "exact",
            "bounds.ipynb#bounds-check",
            partial(bounds, name),
        )
        for number, name in ((1, "LH"), (8, "HL"), (9, "None-L"), (10, "None-H"))
    ),
    Claim("Lemma 2", "Discounted values are finite.", "1e-9", "proofs.ipynb#proof-finite", finite),
    Claim("Lemma 3", "They obey Bellman’s equation.", "1e-9", "proofs.ipynb#proof-finite", bellman),
    Claim("Lemma 4", "They never fall with age.", "exact", "proofs.ipynb#proof-monotone", monotone),
    Claim(
        "Lemma 5",
        "As ρ → 1, the discounted cost and policy tend to the average-cost ones.",
        "1e-6 in cost",
        "proofs.ipynb#proof-limit",
        limit,
    ),
    Claim(
        "Lemma 6",
        "N comes only first, and B only last.",
        "exact",
        "proofs.ipynb#proof-theorem-1",
        first_and_last,
    ),
    Claim(
        "Lemma 7",
        "Three inequalities hold among η and γ.",
        "exact",
        "proofs.ipynb#proof-theorem-1",
        inequalities,
    ),
    Claim(
        "Lemma 11",
        "Truncation past the last bound makes no slot dearer.",
        "exact",
        "proofs.ipynb#proof-truncation",
        truncated_slot,
    ),
    Claim(
        "Theorem 3",
        "Discounted optima have Theorem 1’s orders of actions.",
        "exact",
        "proofs.ipynb#proof-theorem-1",
        discounted_structure,
    ),
)
