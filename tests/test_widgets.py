"""The notebook host, driven through its ipywidgets."""

import ipywidgets
import pytest
from IPython.core.formatters import DisplayFormatter

import hdmap
from hdmap import explorers
from hdmap.explorers.controls import Slider
from hdmap.explorers.still import replace_stills
from hdmap.explorers.track import Track
from hdmap.pictures.embed import as_inline


def frame(name, **values):
    return explorers.load(name).draw(values).frame()


def reasons(widget):
    return {name: row.reason.value for name, row in widget.rows.items() if row.reason.value}


def family(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from family(child)


def test_a_slider_redraws_its_own_explorer_and_no_other():
    one, other = hdmap.explore("overview"), hdmap.explore("overview")
    one.rows["c_L"].slider.value = 20
    assert one.rows["c_L"].field.value == "1"
    assert one.picture.value == frame("overview", c_L=1) and "c_L=1" in one.code.value
    assert other.picture.value == frame("overview") and other.rows["c_L"].field.value == "2"


@pytest.mark.parametrize("text", ["1.23", "1,23", " 1,2300 ", "12,3e-1"])
def test_a_typed_value_need_not_sit_on_a_step_and_may_have_a_decimal_comma(text):
    widget = hdmap.explore("overview")
    widget.rows["c_L"].field.value = text
    assert (widget.rows["c_L"].field.value, widget.rows["c_L"].slider.value) == (text, 25)
    assert widget.picture.value == frame("overview", c_L=1.23)


def test_a_comma_that_could_separate_thousands_is_refused():
    slider = Slider("m", "Oldest age", 0, 1e7, 1)
    assert slider.parse("0,125") == 0.125
    with pytest.raises(ValueError, match="typed as 1 or 1000"):
        slider.parse("1,000")
    for text in ("1,000,000", "1.000,5", "1,000.5"):
        with pytest.raises(TypeError, match=text):
            slider.parse(text)


def test_bad_text_is_explained_by_its_control_and_reset_returns_to_the_given_start():
    widget = hdmap.explore("structures", c_L=1)
    widget.rows["beta"].field.value = "<b>"
    widget.rows["c_H"].field.value = "7"
    assert list(reasons(widget)) == ["c_H", "beta"]
    assert "“Weight on freshness β” must be" in reasons(widget)["beta"]
    assert "&lt;b&gt;" in reasons(widget)["beta"]
    assert widget.picture.value == frame("structures", c_L=1)
    widget.buttons[1].click()
    assert widget.picture.value == frame("structures", **widget.explorer.presets["HL"])
    widget.buttons[-1].click()
    assert widget.picture.value == frame("structures", c_L=1) and not reasons(widget)


def test_a_refused_setting_is_explained_by_the_control_that_was_moved():
    widget = hdmap.explore("structures", p_L=0)
    widget.rows["p_H"].slider.value = 0
    assert list(reasons(widget)) == ["p_H"] and "no type can ever" in reasons(widget)["p_H"]
    assert widget.picture.value == frame("structures", p_L=0)


def test_step_and_play_move_the_slider_and_play_ends_where_the_view_says():
    widget = hdmap.explore("structures", age=5)
    row, last = widget.rows["age"], widget.explorer.draw({}).last
    playing = "playing" if row.play.has_trait("playing") else "_playing"
    for button in (widget.buttons[-1], row.forward):
        row.play.set_trait(playing, True)
        button.click()
        assert not getattr(row.play, playing)
    row.play.value += 1
    row.play.value += 1
    row.back.click()
    assert widget.picture.value == frame("structures", age=7)
    assert [row.track.value(stop) for stop in (row.play.value, row.play.max)] == [7, last]
    row.field.value = str(last + 9)  # the reader may go further, and play then starts again
    assert widget.picture.value == frame("structures", age=last + 9)
    row.play.value = 0
    assert row.field.value == "1"
    row.field.value = str(last + 9)
    widget.rows["beta"].field.value = "1e-5"  # which moves the end of play past the slider
    assert row.field.value == str(last + 9) and row.play.value == row.slider.value


@pytest.mark.parametrize("name", explorers.names())
def test_folded_controls_are_in_a_closed_fold_and_only_motion_has_a_pause_button(name):
    widget = hdmap.explore(name)
    folds = [w for w in widget.children if isinstance(w, ipywidgets.Accordion)]
    hidden = [w for fold in folds if fold.selected_index is None for w in family(fold)]
    for control in widget.explorer.controls:
        assert widget.rows[control.name] in family(widget)
        assert (widget.rows[control.name] in hidden) == control.folded
    assert (widget.motion.layout.display != "none") == ("--hdmap-motion" in widget.picture.value)


def test_a_notebook_stores_the_first_frame_as_images_and_the_site_finds_its_start():
    widget = hdmap.explore("structures", c_L=1)
    stored = DisplayFormatter().format(widget)[0]["text/html"]
    assert "<svg" not in stored and widget.picture.value in as_inline(stored)
    found = replace_stills(f"{stored}|{stored}", lambda name, start: f"{name} {start['c_L']}")
    assert found == "structures 1.0|structures 1.0"
    road = as_inline(DisplayFormatter().format(hdmap.explore("overview"))[0]["text/html"])
    assert "animation-play-state:paused" in road and "running" not in road


def test_an_explorer_needs_nothing_that_ipywidgets_7_lacks(monkeypatch):
    """This file also passes under 7.7.1 itself. Here, 8 stands in for it."""
    monkeypatch.delattr(ipywidgets.Widget, "_repr_mimebundle_", raising=False)
    monkeypatch.setattr(ipywidgets.Widget, "_ipython_display_", lambda _: None, raising=False)
    widget = hdmap.explore("structures")
    shown, _ = DisplayFormatter().format(widget)
    assert shown["application/vnd.jupyter.widget-view+json"]["model_id"] == widget.model_id
    assert "text/html" in shown
    for part in family(widget):
        for trait in ("description_allow_html", "tooltip", "tabbable", "playing", "repeat"):
            assert not getattr(part, trait, None), (part, trait)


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
