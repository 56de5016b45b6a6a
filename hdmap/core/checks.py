"""Checks on what a caller passes in. Each error names the parameter and what it may be."""

import math
from numbers import Integral, Real
from typing import TypeVar

T = TypeVar("T")


def number(name: str, value: object, low: float = 0.0, high: float = math.inf) -> float:
    """`value` as a finite float in [low, high]."""
    allowed = (
        f"a number in [{low:g}, {high:g}]" if high < math.inf else f"a finite number ≥ {low:g}"
    )
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be {allowed}, not {value!r}")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not (math.isfinite(result) and low <= result <= high):
        raise ValueError(f"{name} must be {allowed}, not {value}")
    return result


def probability(name: str, value: object) -> float:
    """`value` as a float in [0, 1]."""
    return number(name, value, 0.0, 1.0)


def whole(name: str, value: object, low: int = 1, high: float = math.inf) -> int:
    """`value` as an int in [low, high]. A float such as 1e6 counts if it is whole."""
    allowed = f"a whole number from {low:,}" + (f" to {high:,}" if high < math.inf else " up")
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be {allowed}, not {value!r}")
    if isinstance(value, Integral) or float(value).is_integer():
        result = int(value if isinstance(value, Integral) else float(value))
        if low <= result <= high:
            return result
    raise ValueError(f"{name} must be {allowed}, not {value}")


def instance(name: str, value: object, kind: type[T]) -> T:
    """`value`, if it is a `kind`."""
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be a {kind.__name__}, not {type(value).__name__}")
    return value


def one_of(name: str, value: object, options: tuple[str, ...]) -> str:
    """`value`, if it is one of `options`."""
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")
    return value


def type_names(value: object) -> tuple[str, ...]:
    """The type names of one action. A bare string is refused: "LH" could be one name or two."""
    if not isinstance(value, tuple | list | set | frozenset) or not all(
        isinstance(name, str) for name in value
    ):
        raise TypeError(f"an action is a tuple of type names such as () or ('L',), not {value!r}")
    if len(set(value)) < len(value):
        raise ValueError(f"an action names each type once, but got {value!r}")
    return tuple(value if isinstance(value, tuple | list) else sorted(value))
