"""The front page's road shows a real run of the model."""

import re

import pytest

import hdmap
from hdmap import Model, explorers
from hdmap.explorers.views.overview import run


def stamped(frame, pattern):
    """What the pattern finds in each shape that is stamped, in the order of the run."""
    found = [
        (abs(int(x)), int(y), match[1])
        for shape, points in re.findall(
            r"<marker(.*?)</marker><polyline points=.0,0 (.*?) 0,0", frame
        )
        if (match := re.search(pattern, shape))
        for x, y in (point.split(",") for point in points.split())
    ]
    return [what for *_, what in sorted(found)]


def test_a_long_run_costs_what_the_model_says():
    model = Model.two_types(beta=0.03, p_H=0.6)
    for policy in (hdmap.solve(model).policy, hdmap.zero_wait(model)):
        cost = sum(slot.cost for slot in run(model, policy, 30_000, 0)) / 30_000
        assert cost == pytest.approx(hdmap.average_cost(model, policy), rel=0.02)


def test_both_policies_meet_the_same_vehicles():
    model = Model.two_types(beta=0.03)
    best, always = (
        run(model, p, 99, 5) for p in (hdmap.solve(model).policy, hdmap.zero_wait(model))
    )
    assert [slot.passing for slot in best] == [slot.passing for slot in always]
    assert [slot.age for slot in best] != [slot.age for slot in always]


def test_the_default_run_soon_shows_every_action_and_both_outcomes():
    frame = explorers.load("overview").render({})
    orders = stamped(frame, r">(nobody|L only|H only|both)<")
    assert list(dict.fromkeys(orders[:12])) == ["nobody", "L only", "H only", "both"]
    assert ">unusable data<" in frame and ">usable data: fresh!<" in frame


def test_the_picture_has_each_vehicle_upload_and_age_of_the_run():
    values = {"beta": 0.1, "p_H": 0.3, "c_L": 1, "c_H": 2}
    model = Model.two_types(**values)
    history = run(model, hdmap.solve(model).policy, 60, 7)
    frame = explorers.load("overview").render({**values, "seed": 7})
    assert stamped(frame, r'#hdmap-([LH])"') == [n for s in history for n in s.passing]
    uploads = [str(usable) for slot in history for usable in slot.uploads.values()]
    assert stamped(frame, r"#hdmap-(True|False)") == uploads
    assert stamped(frame, r">(\d+) min<") == [str(slot.age) for slot in history]
    assert f">{sum(slot.cost for slot in history):,.1f}<" in frame
