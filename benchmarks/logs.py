"""Do reading and replaying a log take time and memory in proportion to its rows?

Run `python -m benchmarks.logs`. Ten times the rows should give ratios near 10.
"""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import hdmap

SIZES = (60_000, 600_000)
TYPES = {"L": ["car"], "H": ["van"]}
REPEATS = 3
# Each layout's columns of time, with their formats.
LAYOUTS = {
    "date and AM/PM time": {"Date": "%m/%d/%Y", "Time": "%I:%M:%S %p"},
    "ISO with an offset": {"timestamp": "%Y-%m-%dT%H:%M:%S-05:00"},
}


def jobs(rows: int, folder: Path) -> dict[str, Callable[[], object]]:
    """What to measure, on a synthetic log of this many rows."""
    traffic = hdmap.synthetic_traffic(days=rows // 4000 + 1).head(rows)
    read = partial(hdmap.read_log, types=TYPES, timezone="-05:00")
    result: dict[str, Callable[[], object]] = {}
    for index, (layout, formats) in enumerate(LAYOUTS.items()):
        path = folder / f"{rows}-{index}.csv"
        times = {name: traffic["time"].dt.strftime(each) for name, each in formats.items()}
        traffic[["class"]].assign(**times).to_csv(path, index=False)
        result[f"`read_log`, {layout}"] = partial(read, path)
    log = read(traffic)
    model = log.fit(hdmap.Model.two_types(beta=0.1))
    patient = hdmap.Policy([(1, ()), (log.slots // 2, ("L", "H"))])
    result["`replay`, the fitted policy"] = partial(
        hdmap.replay, model, hdmap.solve(model).policy, log
    )
    result["`replay`, waiting half the log"] = partial(hdmap.replay, model, patient, log)
    return result


def measure(job: Callable[[], object]) -> tuple[float, float]:
    """The least CPU seconds of a few runs, and the peak megabytes allocated in one more."""
    seconds = []
    for _ in range(REPEATS):
        start = time.process_time()
        job()
        seconds.append(time.process_time() - start)
    tracemalloc.start()  # tracing slows the run, so it is not timed
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(seconds), peak / 1e6


def main() -> None:
    """Print a Markdown table."""
    few, many = (f"{rows:,} rows" for rows in SIZES)
    print(f"| Job | Time, {few} | {many} | Ratio | Peak memory, {few} | {many} | Ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    with TemporaryDirectory() as folder:
        small, large = (jobs(rows, Path(folder)) for rows in SIZES)
        for name in small:
            (t0, m0), (t1, m1) = measure(small[name]), measure(large[name])
            print(
                f"| {name} | {t0:.2f} s | {t1:.2f} s | {t1 / t0:.1f} "
                f"| {m0:.1f} MB | {m1:.1f} MB | {m1 / m0:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
