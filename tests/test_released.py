"""What a reader wrote or stored against a release still works.

`released/stored-1.pickle` was written by version 0.1.0. `released/names.txt` has each released
name, followed by its arguments.
"""

import inspect
import pickle
import pkgutil
from pathlib import Path

import pytest

import hdmap

RELEASED = Path(__file__).parent / "released"


def test_pickles_of_format_1_open_whole():
    stored = pickle.loads((RELEASED / "stored-1.pickle").read_bytes())
    model = hdmap.Model.two_types(beta=0.1, p_H=0.95)
    best = hdmap.solve(model)
    assert stored["model"] == model and stored["fleet"] == hdmap.random_fleet(3)
    assert stored["action"].success == model.action(("L",)).success
    assert stored["policy"] == stored["solution"].policy == stored["run"].policy == best.policy
    assert stored["solution"].cost == pytest.approx(best.cost, rel=1e-12)
    assert stored["run"].sweeps == hdmap.brvi(model, m=60).sweeps
    for age in (1, 500):
        value = hdmap.solve_discounted(model, 0.9).value(age)
        assert stored["discounted"].value(age) == pytest.approx(value, rel=1e-12)
    assert all(
        "from age" in stored[kind]._repr_html_() for kind in ("solution", "run", "discounted")
    )


def test_every_released_name_keeps_its_arguments_in_their_places():
    for line in (RELEASED / "names.txt").read_text(encoding="utf-8").splitlines():
        name, *released = line.split()
        thing = pkgutil.resolve_name(name)
        if released:
            arguments = inspect.signature(thing).parameters.values()
            assert set(released) <= {a.name for a in arguments}, name
            positional = [a.name for a in arguments if a.kind is a.POSITIONAL_OR_KEYWORD]
            assert all(a == b for a, b in zip(positional, released, strict=False)), name
