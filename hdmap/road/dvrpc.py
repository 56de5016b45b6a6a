"""The book's figures for a real count: ``python -m hdmap.road.dvrpc 166905.txt``.

The file is count 166905 of the Delaware Valley Regional Planning Commission, published as
test_files/jamar_vehicle/166905.txt in github.com/dvrpc/traffic-counts.
"""

import argparse
from dataclasses import replace
from datetime import timedelta
from statistics import fmean

from hdmap.core.baselines import zero_wait
from hdmap.core.model import Model
from hdmap.core.solver import solve
from hdmap.road.costs import hourly_cost, hourly_schedule, replay
from hdmap.road.log import Log
from hdmap.road.reader import read_log

BETAS = (1e-3, 0.1)
SHUFFLES = 20


def _costs(beta: float, fitted: Log, tested: Log) -> dict[str, float]:
    model = fitted.fit(Model.two_types(beta=beta))
    best = solve(model)
    costs = {
        "constant rates": best.cost,
        "hourly rates": hourly_cost(model, best.policy, fitted, on=tested),
        "replay": replay(model, best.policy, tested),
        "hourly schedule": replay(model, hourly_schedule(model, fitted), tested),
    }
    if fitted is tested:
        shuffles = (replay(model, best.policy, tested.shuffled(seed)) for seed in range(SHUFFLES))
        costs["shuffled"] = fmean(shuffles)
        costs["floor"] = beta * replay(replace(model, beta=1), zero_wait(model), tested)
    return costs


def report(path: str) -> str:
    """Predicted and replayed costs, on the whole count and on each day from the other."""
    log = read_log(path, types={"L": [2], "H": [3]}, slot=60)
    split = log.times[0] + timedelta(days=1)
    first, second = log.between(end=split), log.between(start=split)
    lines = [
        f"{log.rows_read:,} vehicles, {log.slots:,} slots",
        ", ".join(f"p_{name} = {rate:.4f}" for name, rate in log.rates.items()),
        "",
        f"{'beta':18}" + "".join(f"{beta:7g}" for beta in BETAS),
    ]
    for title, fitted, tested in (
        ("Both days", log, log),
        ("Day 2, fitted on day 1", first, second),
        ("Day 1, fitted on day 2", second, first),
    ):
        columns = [_costs(beta, fitted, tested) for beta in BETAS]
        lines.append(title)
        lines += [f"  {row:16}" + "".join(f"{c[row]:7.3f}" for c in columns) for row in columns[0]]
    return "\n".join(lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m hdmap.road.dvrpc", description=__doc__)
    parser.add_argument("file", help="the path of 166905.txt")
    try:
        print(report(parser.parse_args().file))
    except (OSError, ValueError) as error:
        parser.error(str(error))
