"""How long does a log take to read, beside pandas alone? Is the work in proportion to its rows?

Run `python -m benchmarks.logs`. pandas is timed on `read_csv` and `to_datetime`, and is told the
format. Ten times the rows should give ratios near 10.
"""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

import hdmap

SIZES = (60_000, 600_000)
TYPES = {"L": ["car"], "H": ["van"]}
REPEATS = 3
# Each layout's columns of time, with their formats.
LAYOUTS = {
    "plain ISO": {"time": "%Y-%m-%d %H:%M:%S"},
    "date and AM/PM time": {"Date": "%m/%d/%Y", "Time": "%I:%M:%S %p"},
    "ISO with an offset": {"timestamp": "%Y-%m-%dT%H:%M:%S%z"},
}
Job = Callable[[], object]


def with_pandas(path: Path, formats: dict[str, str]) -> object:
    """The least that any reader has to do."""
    frame, (first, *others) = pd.read_csv(path), formats
    text = frame[first] + " " + frame[others[0]] if others else frame[first]
    return pd.to_datetime(text, format=" ".join(formats.values()))


def jobs(rows: int, folder: Path) -> dict[str, tuple[Job, Job | None]]:
    """What to measure on a synthetic log of this many rows, and what pandas would do instead."""
    traffic = hdmap.synthetic_traffic(days=rows // 4000 + 1).head(rows)
    read = partial(hdmap.read_log, types=TYPES, timezone="-05:00")
    result: dict[str, tuple[Job, Job | None]] = {}
    for index, (layout, formats) in enumerate(LAYOUTS.items()):
        path, clock = folder / f"{rows}-{index}.csv", traffic["time"].dt
        times = {name: clock.strftime(f.replace("%z", "-05:00")) for name, f in formats.items()}
        traffic[["class"]].assign(**times).to_csv(path, index=False)
        result[f"`read_log`, {layout}"] = partial(read, path), partial(with_pandas, path, formats)
    wide, formats = folder / f"{rows}-wide.csv", LAYOUTS["plain ISO"]
    speeds = [20 + row % 700 / 10 for row in range(rows)]
    columns = traffic.assign(id=range(rows), speed=speeds, lane=1)
    columns.to_csv(wide, index=False, date_format=formats["time"])
    result["`read_log`, plain ISO and three more columns"] = (
        partial(read, wide),
        partial(with_pandas, wide, formats),
    )
    log = read(traffic)
    model = log.fit(hdmap.Model.two_types(beta=0.1))
    policies = {
        "the fitted policy": hdmap.solve(model).policy,
        "waiting half the log": hdmap.Policy([(1, ()), (log.slots // 2, ("L", "H"))]),
    }
    for name, policy in policies.items():
        result[f"`replay`, {name}"] = partial(hdmap.replay, model, policy, log), None
    result["`hindsight`"] = partial(hdmap.hindsight, model, log), None
    return result


def seconds(job: Job) -> float:
    """The least CPU seconds of a few runs."""
    spent = []
    for _ in range(REPEATS):
        start = time.process_time()
        job()
        spent.append(time.process_time() - start)
    return min(spent)


def megabytes(job: Job) -> float:
    """The peak that one run allocates. Tracing slows the run, so it is not timed."""
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main() -> None:
    """Print a Markdown table."""
    print(f"From {SIZES[0]:,} rows to {SIZES[1]:,}:\n")
    print("| Job | Seconds | Ratio | Megabytes | Ratio | Time ÷ pandas' |")
    print("|---|--:|--:|--:|--:|--:|")
    with TemporaryDirectory() as folder:
        small, large = (jobs(rows, Path(folder)) for rows in SIZES)
        for name, (job, rival) in large.items():
            t0, t1 = seconds(small[name][0]), seconds(job)
            against = f"{t1 / seconds(rival):.1f}" if rival else ""
            m0, m1 = megabytes(small[name][0]), megabytes(job)
            print(
                f"| {name} | {t0:.2f} → {t1:.2f} | {t1 / t0:.1f} "
                f"| {m0:.1f} → {m1:.1f} | {m1 / m0:.1f} | {against} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
