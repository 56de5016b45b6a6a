"""How Algorithm 1 approaches the optimal cost."""

from itertools import islice

from matplotlib.axes import Axes

from hdmap.core import checks, iteration
from hdmap.core.display import SERIES, text
from hdmap.core.model import Model
from hdmap.core.solver import solve
from hdmap.figures.painter import Drawn, legend, new_plot, styled
from hdmap.pictures.chart import INK


@styled
def convergence(model: Model, sweeps: int = 100, m: int = 1000, *, ax: Axes | None = None) -> Drawn:
    """BRVI's estimate of the average cost, J(1), over its first sweeps."""
    count = checks.whole("sweeps", sweeps)
    estimates = [sweep.values[0] for sweep in islice(iteration.sweeps(model, m=m), count)]
    exact = solve(model).cost
    plot, axes = new_plot(
        f"The estimate of the average cost in the first {len(estimates):,} sweeps, "
        f"at β = {model.beta:g}.",
        f"J(1) against the sweep. It starts at {text(estimates[0])}, peaks at "
        f"{text(max(estimates))} and ends at {text(estimates[-1])}. "
        f"The exact cost is {text(exact)}.",
        "sweep",
        "J(1)",
        height=2.7,
        ax=ax,
    )
    axes.plot(range(1, len(estimates) + 1), estimates, color=SERIES[0], lw=1.5, label="J(1)")
    axes.axhline(exact, color=INK, ls="--", lw=1, label="exact cost")
    axes.set(xlim=(0, len(estimates)), ylim=(0, None))
    axes.locator_params(axis="x", integer=True, nbins=6)
    legend(axes)
    return plot
