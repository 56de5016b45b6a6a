"""What the pictures of thresholds and baselines mark, and the settings that they refuse."""

import math

import pytest

import hdmap
from hdmap import Model, explorers, figures


def written(plot):
    return [label.get_text() for label in plot.axes[0].texts]


def test_a_dip_is_marked_only_where_there_is_one():
    assert written(figures.threshold_sweep("c_L", 1.5, 2.45))[-3:] == ["94", "104", "dip: 82"]
    assert written(figures.threshold_sweep("p_H", 0.5, 1, mark="H")) == ["LH", "79", "51"]


def test_a_threshold_that_is_absent_or_infinite_gets_no_mark():
    assert written(figures.threshold_sweep("c_L", 0.5, 1, mark="H")) == ["None-H"]
    assert "∞" not in written(figures.threshold_sweep("r_H", 0.9, 1, p_H=1))


def test_the_formula_rounds_up_to_the_last_threshold():
    _, formula, _ = figures.head_start("B", "r_L", 0.2, 0.69, beta=0.01).axes[0].lines
    for r_L, age in formula.get_xydata():
        assert math.ceil(age) == hdmap.thresholds(Model.two_types(beta=0.01, r_L=r_L))["B"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: figures.head_start("H", "c_L", 1, 2), "must switch to H"),
        (lambda: figures.head_start("B", "r_H", 0.9, 1, p_H=1), "must switch to B"),
        (lambda: figures.head_start("B", "beta", 0, 1), "must switch to B"),
        (lambda: figures.threshold_sweep("c_L", 1, 2, mark="N"), "mark must be"),
        (lambda: hdmap.claims.try_insight(4), "number must be"),
    ],
)
def test_a_setting_that_makes_no_sense_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_the_figure_and_the_explorer_show_the_same_saving():
    (axes,) = figures.baselines(hdmap.paper.figure_6_model(0.7), savings=True).axes
    frame = explorers.load("policies").render({"r_H": 1})
    blind, *_, zero_wait = (f"{line.get_ydata()[-1]:.1f}%" for line in axes.lines)
    assert (blind, zero_wait) == ("10.9%", "56.6%")
    assert blind in frame and zero_wait in frame
