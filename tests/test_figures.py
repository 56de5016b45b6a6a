"""What the figures draw, and that a reader's own text stays text."""

from xml.etree import ElementTree

import pandas as pd
import pytest

import hdmap
from hdmap import Model, Vehicle, figures

NASTY = r"<b>$\oops$"
MODEL = Model(0.05, {NASTY: Vehicle(0.5, 0.6, 2), "_x": Vehicle(0.95, 0.7, 2.5)})
OF_A_MODEL = [
    figures.age_path,
    figures.baselines,
    figures.convergence,
    figures.discounted_thresholds,
    figures.discounted_values,
    figures.feasible_sets,
    figures.hull,
    figures.looseness,
    figures.policy,
    figures.stakes,
    figures.trade_off,
]


def tags(html):
    return {element.tag for element in ElementTree.fromstring(html.replace("xlink:", "")).iter()}


@pytest.mark.parametrize("draw", OF_A_MODEL)
def test_a_figure_has_its_words_and_treats_a_name_as_text(draw):
    plot = draw(MODEL)
    assert plot.caption and plot.alt and plot.axes[0].get_xlabel() and plot.axes[0].get_ylabel()
    assert "b" not in tags(plot._repr_html_())  # matplotlib would raise on \oops


def test_a_log_and_its_figure_treat_names_and_classes_as_text():
    times = pd.date_range("2024-01-01", periods=3, freq="min")
    frame = pd.DataFrame({"time": times, "class": ["<i>", "<u>", "<i>"]})
    log = hdmap.read_log(frame, {NASTY: ["<i>"]})
    assert "b" not in tags(figures.daily_profile(log, "<b>")._repr_html_())
    assert not any(tag in log._repr_html_() for tag in ("<b>", "<i>", "<u>"))


def test_the_policy_figure_has_a_bar_wherever_a_type_is_recruited():
    (axes,) = figures.policy(Model.two_types(p_H=0.95)).axes
    bars = {(round(bar.get_center()[1]), bar.get_x()) for bar in axes.containers[-1]}
    assert bars == {(1, 35), (2, 51), (1, 209), (2, 209)}


def test_a_sweep_draws_the_thresholds_of_each_model():
    (axes,) = figures.threshold_sweep("p_H", 0.5, 1).axes
    ends = [(line.get_ydata()[0], line.get_ydata()[-1]) for line in axes.lines[:3]]
    assert ends == [(35, 35), (79, 51), (82, 233)]
