"""The notebook host, driven through its ipywidgets."""

import pytest

import hdmap
from hdmap import explorers
from hdmap.explorers.controls import Slider
from hdmap.explorers.track import Track


def best_cost(**settings):
    return (
        f"{hdmap.solve(hdmap.Model.two_types(**{'beta': 0.01, 'p_H': 0.95, **settings})).cost:.4g}"
    )


def test_a_slider_redraws_its_own_explorer_and_no_other():
    one, other = hdmap.explore("overview"), hdmap.explore("overview")
    one.rows["c_L"].slider.value = 20
    assert one.rows["c_L"].field.value == "1"
    assert best_cost(c_L=1) in one.picture.value and "c_L=1" in one.code.value
    assert best_cost() in other.picture.value and other.rows["c_L"].field.value == "2"


def test_a_typed_value_need_not_sit_on_a_step():
    widget = hdmap.explore("overview")
    widget.rows["c_L"].field.value = "1.234"
    assert (widget.rows["c_L"].field.value, widget.rows["c_L"].slider.value) == ("1.234", 25)
    assert best_cost(c_L=1.234) in widget.picture.value


def test_bad_text_is_explained_and_reset_returns_to_the_given_start():
    widget = hdmap.explore("overview", c_L=1)
    widget.rows["beta"].field.value = "<b>"
    assert "beta must be" in widget.picture.value and "<b>" not in widget.picture.value
    widget.buttons[0].click()
    assert best_cost(beta=1e-4, p_H=0.5) in widget.picture.value
    widget.buttons[-1].click()
    assert best_cost(c_L=1) in widget.picture.value


@pytest.mark.parametrize(
    ("name", "values", "cause"),
    [
        ("overveiw", {}, "'overview'"),
        ("overview", {"c": 1}, "'c_L'"),
        ("night", {"depth": 2}, "depth"),
    ],
)
def test_a_wrong_name_or_value_is_refused(name, values, cause):
    with pytest.raises(ValueError, match=cause):
        hdmap.explore(name, **values)


@pytest.mark.parametrize("name", explorers.names())
def test_every_stop_of_a_slider_has_a_valid_value_that_leads_back_to_it(name):
    for control in explorers.load(name).controls:
        if isinstance(control, Slider):
            track = Track(control)
            stops = list(range(track.last + 1))
            assert [track.stop(control.parse(track.value(stop))) for stop in stops] == stops
