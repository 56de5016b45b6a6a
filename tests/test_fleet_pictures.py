"""The pictures of a fleet show what its policy does."""

import math

import pytest

import hdmap
from hdmap import Model, Vehicle, explorers, figures
from hdmap.core.policy import spells
from hdmap.pictures.embed import as_inline


def test_spells_cover_exactly_the_ages_at_which_a_type_is_recruited():
    for fleet in (hdmap.random_fleet(8, beta=0.1, seed=2), Model.two_types(beta=1, p_L=0)):
        policy = hdmap.solve(fleet).policy
        for name in fleet.vehicles:
            for age in range(1, 150):
                covered = any(start <= age < end for start, end in spells(policy, name))
                assert covered == (name in policy(age))


def test_the_roster_shows_l_being_dropped_and_taken_back():
    model = Model.two_types(p_H=0.95)
    assert spells(hdmap.solve(model).policy, "L") == [(35, 51), (209, math.inf)]
    (axes,) = figures.roster(model).axes
    rows = [label.get_text() for label in axes.get_yticklabels()]
    bars = {(rows[round(y)], x) for x, y in (bar.get_xy()[0] for bar in axes.patches)}
    assert bars == {("L", 35), ("L", 209), ("H", 51)}


@pytest.mark.parametrize("types", [3, 6, 36])
def test_the_new_frontier_takes_its_corners_from_the_old_one_and_its_image(types):
    old, image, new = figures.hull_step(hdmap.random_fleet(types)).axes[0].lines[1::2]
    corners = [set(map(tuple, line.get_xydata())) for line in (old, image, new)]
    assert corners[2] <= corners[0] | corners[1]
    assert corners[2] & corners[0] and corners[2] & corners[1]
    # Nor do they pile up at the right edge.
    assert sum(x > 0.9 * new.axes.get_xlim()[1] for x, _ in corners[2]) < len(corners[2]) / 2


def test_a_name_that_looks_like_markup_is_drawn_as_text():
    model = Model(0.1, {"a": Vehicle(0.5, 0.5, 1), r"<b>$\nonsense$": Vehicle(0.5, 0.9, 3)})
    for plot in (figures.roster(model), figures.hull_step(model)):
        assert "<b>" not in as_inline(plot._repr_html_())


def test_the_fleet_explorer_reports_the_solvers_cost():
    others = hdmap.random_fleet(5, beta=0.01)
    model = Model(0.01, {**others.vehicles, "yours": Vehicle(0.3, 0.6, 1)})
    frame = explorers.load("fleet").render({"types": 5})
    for fleet in (model, others):
        assert f">{hdmap.solve(fleet).cost:.4g}<" in frame
