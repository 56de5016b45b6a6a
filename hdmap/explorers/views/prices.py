"""Continuous time: the price line sweeps through a cloud of vehicles as the map ages."""

from functools import lru_cache

from hdmap.beyond.continuous import ContinuousSolution, Stream, solve_continuous
from hdmap.core.display import COLOURS, text
from hdmap.explorers.controls import Slider
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import panels, readouts
from hdmap.pictures.chart import XY, Axis, Chart
from hdmap.pictures.structures import STAKE

OLDEST = 20
# Two Fibonacci numbers, which spread the points evenly with no rows or columns.
COUNT, STRIDE = 89, 55


@lru_cache(maxsize=1)  # moving the age changes nothing here
def _solved(
    beta: float, rate: float, r_spread: float, c_spread: float
) -> tuple[list[XY], ContinuousSolution]:
    offsets = [(2 * i + 1) / COUNT - 1 for i in range(COUNT)]
    cloud = [
        (0.7 + r_spread * offset, 2 + c_spread * offsets[STRIDE * i % COUNT])
        for i, offset in enumerate(offsets)
    ]
    streams = {str(i): Stream(rate / COUNT, r, c) for i, (r, c) in enumerate(cloud)}
    return cloud, solve_continuous(beta, streams)


def view(age: float, c_spread: float, r_spread: float, rate: float, beta: float) -> View:
    cloud, best = _solved(beta, rate, r_spread, c_spread)
    price, first, last = best.price(age), min(best.ages.values()), max(best.ages.values())
    taken = [(r, c) for r, c in cloud if c <= price * r]
    share = f"{len(taken) / COUNT:.0%}"
    vehicles = Chart(
        f"Vehicles by quality and cost. At age {age:g}, {share} of them lie below a line from the "
        f"origin with the slope {text(price, 3)}, and are recruited.",
        Axis("data quality r", 0, 1),
        Axis("cost c", 0, 4),
        320,
    )
    edge = (4 / price, 4.0) if price > 4 else (1.0, price)
    vehicles.area([(0, 0), edge, (1, edge[1]), (1, 0)], STAKE, opacity=0.12)
    vehicles.line([(0, 0), edge], STAKE, width=3)
    vehicles.dots((v for v in cloud if v not in taken), COLOURS["N"], "let pass", hollow=True)
    vehicles.dots(taken, STAKE, "recruited", radius=4.5)
    rising = Chart(
        f"The price rises with age. It reaches the best bargain at age {text(first, 3)}, and the "
        f"worst at {text(last, 3)}.",
        Axis("age of the map δ", 0, OLDEST),
        Axis("price per usable upload", 0, 8),
        320,
    )
    ratios = [c / r for r, c in cloud]
    band = (min(ratios) - 0.02, max(ratios) + 0.02)
    rising.box((0, OLDEST), band, COLOURS["N"], "the vehicles’ c/r", opacity=0.25)
    rising.line(((i / 2, best.price(i / 2)) for i in range(2 * OLDEST + 1)), STAKE, width=2.5)
    rising.dots([(age, price)], STAKE, radius=6)
    alike = solve_continuous(beta, {"mean": Stream(rate, 0.7, 2)}).cost
    numbers = {
        "age": f"{age:g}",
        "price": text(price, 3),
        "recruited": share,
        "average cost": text(best.cost),
        "saved by the spread": f"{max(0, 1 - best.cost / alike):.1%}",
    }
    code = f"""offsets = [(2 * i + 1) / {COUNT} - 1 for i in range({COUNT})]
streams = {{
    str(i): hdmap.beyond.Stream(
        rate={rate!r} / {COUNT},
        quality=0.7 + {r_spread!r} * offsets[i],
        cost=2 + {c_spread!r} * offsets[{STRIDE} * i % {COUNT}],
    )
    for i in range({COUNT})
}}
best = hdmap.beyond.solve_continuous({beta!r}, streams)
print(best.cost, best.price({age!r}))"""
    return View(panels(vehicles, rising) + readouts(numbers), code, last=min(int(last) + 2, OLDEST))


EXPLORER = Explorer(
    title="One price, rising with age",
    controls=(
        Slider("age", "Age of the map δ", 0, OLDEST, 5.0, step=0.25, play=0.15),
        Slider("c_spread", "Spread of cost", 0, 2, 1.0, step=0.05),
        Slider("r_spread", "Spread of quality", 0, 0.3, 0.2),
        Slider("rate", "Vehicles per unit of time λ", 0.1, 100, 1.0, step=0.1, log=True),
        Slider("beta", "Weight on freshness β", 1e-3, 0.5, 0.01, step=0.05, log=True, folded=True),
    ),
    presets={
        "A mixed fleet": {},
        "All alike": {"c_spread": 0, "r_spread": 0},
        "A busy road": {"rate": 10},
        "A quiet road": {"rate": 0.2},
    },
    view=view,
)
