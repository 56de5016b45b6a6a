"""The one figure style, and how a figure shows in a notebook or on a page."""

import hashlib
import io
import re
from dataclasses import dataclass
from html import escape
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdmap.core.display import NO_MATHS

# Whatever is drawn in INK takes the page's text colour, so it follows a light or a dark theme.
INK = "#222223"
# A figure this wide, in inches, keeps 10-point text legible on a phone. Two fit across a page.
WIDTH = 4.2

_STYLE: dict[Any, Any] = {
    "axes.edgecolor": INK,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "xtick.color": INK,
    "ytick.color": INK,
}


class Plot(Figure):
    """A matplotlib figure with a caption and alt text. Save it with ``savefig``."""

    def __init__(self, caption: str, alt: str, height: float = 3.0) -> None:
        super().__init__(figsize=(WIDTH, height), layout="constrained")
        self.caption, self.alt = caption, alt

    def _svg(self) -> str:
        """Inline SVG that is the same on every run, so that a changed figure shows in a diff."""
        buffer = io.StringIO()
        with matplotlib.rc_context({"svg.hashsalt": "hdmap", "svg.fonttype": "path"}):
            self.savefig(buffer, format="svg", transparent=True)
        svg = re.sub(r"<metadata>.*?</metadata>|<!--.*?-->", "", buffer.getvalue(), flags=re.S)
        svg = re.sub(r"<style.*?</style>", "", svg[svg.index("<svg") :], flags=re.S)
        svg = re.sub(r"\d+\.\d{3,}(?![^(<]*\))", lambda x: f"{float(x[0]):.2f}", svg)
        svg = re.sub(r"\s+", " ", svg).replace("> <", "><").replace(INK, "currentColor")
        # Ids are shared by the whole page, and matplotlib's depend on unrounded coordinates.
        prefix = "f" + hashlib.sha256((self.caption + self.alt).encode()).hexdigest()[:5]
        used = dict.fromkeys(re.findall(r'(?:href="|url\()#([^")]+)', svg))
        ids = {old: f"{prefix}-{index}" for index, old in enumerate(used)}
        svg = re.sub(r' id="([^"]+)"', lambda x: f' id="{ids[x[1]]}"' if x[1] in ids else "", svg)
        svg = re.sub(r'(href="#|url\(#)([^")]+)', lambda x: x[1] + ids[x[2]], svg)
        opening = (
            f'<svg viewBox="0 0 {72 * WIDTH:.1f} {72 * self.get_figheight():.1f}" role="img" '
            f'aria-label="{escape(self.alt)}" fill="currentColor" stroke-linejoin="round" '
            'style="display:block;width:100%;height:auto">'
        )
        return opening + svg[svg.index(">") + 1 :].strip()

    def _figure_html(self) -> str:
        caption = re.sub(r"(?<=\b\w)_([A-Z]+)\b", r"<sub>\1</sub>", escape(self.caption))
        return (
            f'<figure style="flex:1 1 290px;min-width:0;max-width:460px;margin:0">\n{self._svg()}\n'
            f'<figcaption style="font-size:.875em">{caption}</figcaption></figure>'
        )

    def _repr_html_(self) -> str:
        return Row((self,))._repr_html_()

    def __repr__(self) -> str:
        return f"<figure: {self.alt}>"


@dataclass(frozen=True, repr=False)
class Row:
    """Figures that show side by side. Make one with :func:`side_by_side`."""

    plots: tuple[Plot, ...]

    def _repr_html_(self) -> str:
        style = "display:flex;flex-wrap:wrap;justify-content:center;gap:1em 1.5em"
        figures = "\n".join(plot._figure_html() for plot in self.plots)
        return f'<div class="hdmap-figures {NO_MATHS}" style="{style}">{figures}</div>'

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.plots))


def side_by_side(*plots: Plot) -> Row:
    """Show figures next to each other, or stacked on a narrow screen."""
    return Row(plots)


def new_plot(
    caption: str, alt: str, xlabel: str, ylabel: str, height: float = 3.0
) -> tuple[Plot, Axes]:
    """A figure with one pair of labelled axes. A caption writes a subscript as p_L."""
    plot = Plot(caption, alt, height)
    with matplotlib.rc_context(_STYLE):
        axes = plot.add_subplot(xlabel=xlabel, ylabel=ylabel)
    axes.tick_params(which="both", colors=INK, width=0.6)
    return plot, axes


def legend(axes: Axes, columns: int = 2) -> None:
    """A legend above the axes, where it hides nothing."""
    axes.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=columns,
        frameon=False,
        fontsize=9.5,
        borderaxespad=0.2,
        borderpad=0,
        columnspacing=1.2,
        handlelength=1.8,
    )


def literal(name: str) -> str:
    """A reader's own text, made safe from matplotlib's maths and its hiding of "_x" labels."""
    return ("\u200b" if name.startswith("_") else "") + name.replace("$", r"\$")
