"""The book's figures.

Each function returns a matplotlib figure that also shows in a notebook. Given ``ax=``, it draws on
those axes instead, and returns them.
"""

from hdmap.figures.bounds import feasible_sets, looseness, short_sight
from hdmap.figures.costs import baselines, trade_off
from hdmap.figures.discounted import discounted_thresholds, discounted_values
from hdmap.figures.fleets import hull_step, roster
from hdmap.figures.iteration import brvi_savings, convergence
from hdmap.figures.model import age_path, policy, workflow
from hdmap.figures.plot import Plot, side_by_side
from hdmap.figures.road import compared_costs, daily_profile, replayed_age
from hdmap.figures.sensitivity import head_start, threshold_sweep
from hdmap.figures.structures import hull, stakes, structure_map

__all__ = [
    "Plot",
    "age_path",
    "baselines",
    "brvi_savings",
    "compared_costs",
    "convergence",
    "daily_profile",
    "discounted_thresholds",
    "discounted_values",
    "feasible_sets",
    "head_start",
    "hull",
    "hull_step",
    "looseness",
    "policy",
    "replayed_age",
    "roster",
    "short_sight",
    "side_by_side",
    "stakes",
    "structure_map",
    "threshold_sweep",
    "trade_off",
    "workflow",
]
