"""Time hdmap beside four general MDP solvers, in one run. Start it with `python run.py bench`."""

import math
import os
import platform
import time
import timeit
import tracemalloc
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial

import hdmap
from benchmarks import peers
from hdmap.paper import TABLE_1_MINUTES, table_1_model

M = 1000
REPEATS = 7


@dataclass(frozen=True)
class Result:
    """One solver's best time on one problem, and how its answer compares with the exact one."""

    name: str
    setting: str
    seconds: float
    error: float
    same_policy: bool | None


def fastest(call: Callable[[], object]) -> float:
    """The least time for one call. Very short calls are timed in batches of about 10 ms."""
    batch = max(1, round(0.01 / timeit.timeit(call, number=1)))
    return min(timeit.repeat(call, number=batch, repeat=REPEATS)) / batch


def peak_memory(call: Callable[[], object]) -> int:
    """The most bytes that Python and NumPy hold at once during a call."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure(entry: peers.Entry, exact: hdmap.Solution) -> Result:
    seconds = math.inf
    for _ in range(REPEATS):
        call = entry.build()  # afresh, so that no solver starts from its last answer
        start = time.perf_counter()
        outcome = call()
        seconds = min(seconds, time.perf_counter() - start)
    answer = entry.read(outcome)
    same = None if answer.policy is None else answer.policy == exact.policy
    return Result(entry.peer, entry.setting, seconds, abs(answer.cost / exact.cost - 1), same)


def race(beta: float) -> dict[str, Result]:
    """Ours, then each peer at its fastest setting that reaches the common accuracy."""
    model = table_1_model(beta)
    exact, run = hdmap.solve(model), hdmap.brvi(model, M)
    results = {
        "solve": Result("solve", "exact", fastest(partial(hdmap.solve, model)), 0, True),
        "brvi": Result(
            "brvi",
            "θ = 1e-10",
            fastest(partial(hdmap.brvi, model, M)),
            abs(run.cost / exact.cost - 1),
            run.policy == exact.policy,
        ),
    }
    tried = [measure(entry, exact) for entry in peers.entries(model, M, exact.cost)]
    for peer in dict.fromkeys(result.name for result in tried):
        accurate = [r for r in tried if r.name == peer and r.error <= peers.ACCURACY]
        if not accurate:
            raise SystemExit(f"{peer} and hdmap disagree at β = {beta:g}: {tried}")
        results[peer] = min(accurate, key=lambda result: result.seconds)
    return results


def show(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table."""
    for row in (columns, ["---"] * len(columns), *rows):
        print("|", " | ".join(map(str, row)), "|")
    print(flush=True)


def ms(seconds: float) -> str:
    return f"{1000 * seconds:,.0f}" if seconds >= 0.1 else f"{1000 * seconds:.3g}"


def show_races(races: dict[float, dict[str, Result]], best_peer: dict[float, float]) -> None:
    by_solver = {name: [results[name] for results in races.values()] for name in races[1e-4]}
    ratios = [f"{best_peer[beta] / races[beta]['solve'].seconds:,.0f}×" for beta in races]
    show(
        ["Milliseconds", *(f"β = {beta:g}" for beta in races)],
        [
            *([name, *(ms(r.seconds) for r in results)] for name, results in by_solver.items()),
            ["fastest peer ÷ solve", *ratios],
        ],
    )
    agreement = {True: "same", False: "differs", None: "not asked for"}
    show(
        ["Solver", "Fastest settings", "Largest error in cost", "Policy"],
        (
            [
                name,
                "; ".join(dict.fromkeys(r.setting for r in results)),
                f"{max(r.error for r in results):.0e}",
                "; ".join(dict.fromkeys(agreement[r.same_policy] for r in results)),
            ]
            for name, results in by_solver.items()
            if name != "solve"
        ),
    )


def show_targets(races: dict[float, dict[str, Result]], best_peer: dict[float, float]) -> None:
    model, first = table_1_model(1e-4), races[1e-4]
    usual, tiny = (partial(hdmap.solve, table_1_model(beta)) for beta in (1e-4, 1e-12))
    small, large = (partial(hdmap.brvi, model, m) for m in (10_000, 100_000))
    short, long = (partial(hdmap.simulate, model, usual().policy, n) for n in (10**5, 10**6))
    hundred, thousand = (fastest(partial(hdmap.solve, hdmap.random_fleet(k))) for k in (100, 1000))
    leads = [best_peer[beta] / races[beta]["solve"].seconds for beta in races]
    toolbox_over_brvi = first["pymdptoolbox"].seconds / first["brvi"].seconds
    brvi_growth = peak_memory(large) / peak_memory(small)
    simulate_growth = peak_memory(long) / peak_memory(short)
    targets = [
        ("Fastest peer ÷ `solve`, β = 1e-4", leads[0], "≥", 100),
        ("Fastest peer ÷ `solve`, at its lowest", min(leads), "≥", 20),
        ("`solve`: time at β = 1e-12 ÷ at 1e-4", fastest(tiny) / fastest(usual), "≤", 10),
        ("`solve`: memory at β = 1e-12 ÷ at 1e-4", peak_memory(tiny) / peak_memory(usual), "≤", 2),
        ("pymdptoolbox ÷ `brvi`, β = 1e-4", toolbox_over_brvi, "≥", 2),
        ("`brvi`: memory at m = 100,000 ÷ at 10,000", brvi_growth, "≤", 11),
        ("`solve` on 100 types ÷ fastest peer on two", hundred / best_peer[1e-4], "≤", 1),
        ("`simulate`: seconds for a million slots", fastest(long), "≤", 1),
        ("`simulate`: memory for 1e6 slots ÷ for 1e5", simulate_growth, "≤", 2),
    ]
    rows = []
    for name, value, sign, limit in targets:
        met = value >= limit if sign == "≥" else value <= limit
        figure = f"{value:,.0f}" if value >= 100 else f"{value:.2f}"
        rows.append([name, figure, f"{sign} {limit}", "met" if met else "MISSED"])
    show(["Measure", "Result", "Aim", "Status"], rows)
    print(f"`solve` takes {ms(hundred)} ms for 100 random types and {ms(thousand)} ms for 1,000.")


def main() -> None:
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}. This takes a few minutes.\n", flush=True)
    races = {beta: race(beta) for beta in TABLE_1_MINUTES}
    best_peer = {
        beta: min(r.seconds for name, r in results.items() if name not in ("solve", "brvi"))
        for beta, results in races.items()
    }
    show_races(races, best_peer)
    show_targets(races, best_peer)


if __name__ == "__main__":
    main()
