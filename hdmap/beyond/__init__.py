"""Past the paper's assumptions: any loss, traffic with memory, and continuous time.

None of this is in the paper. Each solver is the book's one idea again: pay for a chance of an
update when the stake is worth it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from hdmap.beyond.continuous import ContinuousSolution, Stream, solve_continuous
from hdmap.beyond.loss import loss_cost, solve_loss

if TYPE_CHECKING:
    from hdmap.beyond.markov import MarkovSolution, markov_cost, solve_markov
else:
    # The rest need NumPy, which the browser lacks, so they load on first use.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'hdmap.beyond' has no attribute {name!r}")
        return getattr(import_module("hdmap.beyond.markov"), name)


def __dir__() -> list[str]:
    return __all__


__all__ = [
    "ContinuousSolution",
    "MarkovSolution",
    "Stream",
    "loss_cost",
    "markov_cost",
    "solve_continuous",
    "solve_loss",
    "solve_markov",
]
