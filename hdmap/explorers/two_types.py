"""The seven sliders of the paper's model, which most explorers share."""

from dataclasses import replace

from hdmap.explorers.controls import Slider

# In this order, two columns of controls have L on the left and H on the right.
SLIDERS = {
    slider.name: slider
    for slider in (
        Slider("p_L", "L’s arrival probability p_L", 0, 1, 0.5),
        Slider("p_H", "H’s arrival probability p_H", 0, 1, 0.5),
        Slider("r_L", "L’s data quality r_L", 0, 1, 0.6),
        Slider("r_H", "H’s data quality r_H", 0, 1, 0.7),
        Slider("c_L", "L’s cost c_L", 0, 6, 2.0, step=0.05),
        Slider("c_H", "H’s cost c_H", 0, 6, 2.5, step=0.05),
        Slider("beta", "Weight on freshness β", 1e-6, 1, 1e-4, step=0.05, log=True),
    )
}


def sliders(*names: str, folded: bool = False, **defaults: float) -> tuple[Slider, ...]:
    """The named sliders, or all seven, starting at the paper's values unless given others."""
    chosen = (SLIDERS[name] for name in names or SLIDERS)
    return tuple(replace(s, default=defaults.get(s.name, s.default), folded=folded) for s in chosen)


def model_code(**values: float) -> str:
    """The line that builds this model, naming only what differs from the paper's defaults."""
    changed = (
        f"{name}={repr(value).removesuffix('.0')}"
        for name, value in values.items()
        if name == "beta" or value != SLIDERS[name].default
    )
    return f"model = hdmap.Model.two_types({', '.join(changed)})"
