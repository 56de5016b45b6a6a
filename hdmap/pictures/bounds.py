"""Pictures of the bounds on the thresholds of a two-type model."""

import math
from collections.abc import Mapping, Sequence

from hdmap.core.display import COLOURS, text
from hdmap.core.model import Model
from hdmap.core.theory import bounds, thresholds
from hdmap.pictures.chart import INK, Axis, Chart


def listed(ages: Mapping[str, float]) -> str:
    """Thresholds or bounds as a phrase: "L 35, H 51, B 209"."""
    return ", ".join(f"{letter} {text(age)}" for letter, age in ages.items())


def against_beta(model: Model, betas: Sequence[float]) -> Chart:
    """Each threshold and its bound at these rising values of β, with dots at the model's own."""
    here, limit = thresholds(model), bounds(model)
    models = [Model(beta, model.vehicles) for beta in betas]
    exact, limits = [thresholds(m) for m in models], [bounds(m) for m in models]
    top = max(age for age in (10, *limits[0].values()) if age < math.inf)
    chart = Chart(
        f"Thresholds and bounds against β, on logarithmic axes. At β = {text(betas[0])} the "
        f"thresholds are {listed(exact[0])}, and the bounds are {listed(limits[0])}.",
        Axis("weight on freshness β", betas[0], betas[-1], log=True),
        Axis("age of the map δ", 0.8, 1.3 * top, log=True),
        caption=f"Each threshold and its bound, with dots at β = {text(model.beta)}. "
        "On these axes a constant gap is a constant ratio.",
    )
    for letter in here:
        for rows, age, light in ((exact, here, False), (limits, limit, True)):
            points = [(beta, row[letter]) for beta, row in zip(betas, rows, strict=True)]
            key = "" if light else f"δ_{letter}"
            chart.line(points, COLOURS[letter], key, dashed=light, width=1.6)
            chart.dots([(model.beta, age[letter])], COLOURS[letter], hollow=light)
    chart.line([], INK, "its bound", dashed=True, width=1.6)
    return chart
