"""Chapter 3's explorer: the thresholds as any one parameter moves."""

import math

from hdmap.core.cycle import reach_probability
from hdmap.core.display import COLOURS, text
from hdmap.core.model import Model
from hdmap.core.sensitivity import MEANINGS, TINTS, Segment, segments
from hdmap.core.solver import solve
from hdmap.core.theory import structure, thresholds
from hdmap.explorers.controls import Choice
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import panels, readouts
from hdmap.explorers.svg import Axis, Chart, strips
from hdmap.explorers.two_types import SLIDERS, model_code, sliders

STEPS = 30
# Each parameter by the words that choose it.
PARAMETERS = {words: name for name, words in MEANINGS.items()}
CLOSE, WHOLE = "near its value", "its whole range"


def _grid(name: str, value: float, span: str) -> list[float]:
    """Values to solve at. They stop short of 0, where a type is useless or free."""
    slider = SLIDERS[name]
    if slider.log:
        low, high = slider.low, slider.high
        if span == CLOSE:
            low, high = max(low, value / 10), min(high, value * 10)
        return [min(high, low * (high / low) ** (i / STEPS)) for i in range(STEPS + 1)]
    low, high = slider.high / 20, slider.high
    if span == CLOSE:
        reach = max(value / 4, high / 20)
        low, high = max(value - reach, high / 100), min(value + reach, high)
    low = min(low, value) or low
    return [min(high, low + (high - low) * i / STEPS) for i in range(STEPS + 1)]


def _chart(name: str, parts: list[Segment], value: float, now: dict[str, float]) -> str:
    symbol = "β" if name == "beta" else name
    ages = [a for part in parts for row in part.ages.values() for a in row if a < math.inf]
    log = max(ages) > 12 * min(ages)
    x = Axis(f"{MEANINGS[name]} {symbol}", parts[0].values[0], parts[-1].values[-1], name == "beta")
    if log:
        y = Axis(
            "threshold age, on a log scale",
            0.8 * min(ages),
            max(ages) * (max(ages) / min(ages)) ** 0.18,
            True,
        )
    else:
        y = Axis("threshold age", 0, 1.2 * max(ages), whole=True)
    order = ", then ".join(part.structure for part in parts)
    chart = Chart(f"The thresholds against {MEANINGS[name]}. The structure is {order}.", x, y, 250)
    for part in parts:
        first, last = part.values[0], part.values[-1]
        fits = x.share(last) - x.share(first) > 0.028 * len(part.structure)
        key = "" if fits else part.structure.value
        chart.box((first, last), (y.low, y.high), TINTS[part.structure], key, opacity=0.18)
        if fits:
            middle = math.sqrt(first * last) if x.log else (first + last) / 2
            chart.label(middle, y.high, part.structure.value, dy=9)
    for letter, width in (("L", 1.5), ("H", 2), ("B", 3)):
        for part in parts:
            curve = zip(part.values, part.ages.get(letter, []), strict=False)
            chart.line(curve, COLOURS[letter], f"δ_{letter}", dashed=letter == "H", width=width)
    chart.rule(x=value)
    for letter, age in now.items():
        chart.dots([(value, age)], COLOURS[letter])
    return chart.html()


def _chance(probability: float) -> str:
    return text(probability, 2) if probability >= 1e-99 else "under 1e-99"


def view(*, sweep: str, span: str, **values: float) -> View:
    model, name = Model.two_types(**values), PARAMETERS[sweep]
    now, policy = thresholds(model), solve(model).policy
    parts = segments(name, _grid(name, values[name], span), values)
    last = policy.steps[-1][0]
    numbers = {
        "structure": structure(model).value,
        **{f"δ_{letter}": text(age) for letter, age in now.items()},
        f"chance that a cycle reaches age {text(last)}": _chance(
            reach_probability(model, policy, last)
        ),
    }
    left = readouts(numbers) + strips({"the optimal policy": policy}, 1.25 * last + 1)
    code = f"""{model_code(**values)}
print(hdmap.structure(model), hdmap.thresholds(model))
policy = hdmap.solve(model).policy
print(hdmap.reach_probability(model, policy, {last}))"""
    return View(panels(_chart(name, parts, values[name], now), left), code)


EXPLORER = Explorer(
    title="Sweep any parameter",
    controls=(
        Choice("sweep", "Parameter to sweep", tuple(PARAMETERS), MEANINGS["c_L"]),
        Choice("span", "Range of the sweep", (CLOSE, WHOLE), CLOSE),
        *sliders(),
    ),
    presets={
        "Fig. 4(a)": {"sweep": MEANINGS["p_L"], "span": WHOLE},
        "Fig. 4(b)": {"sweep": MEANINGS["p_H"], "span": WHOLE},
        "Fig. 5(a)": {},
        "Fig. 5(b)": {"sweep": MEANINGS["c_H"]},
        "Fig. 7(a)": {"sweep": MEANINGS["r_L"]},
        "Fig. 7(b)": {"sweep": MEANINGS["r_H"]},
    },
    view=view,
)
