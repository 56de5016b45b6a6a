"""Known traffic, written in a random mix of the ways that logs are written, is read back."""

import csv
import io
import random
from datetime import datetime, timedelta

import pandas as pd
import pytest

from hdmap import read_log

pytestmark = pytest.mark.filterwarnings("error")

DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d-%b-%y", "%a, %d %B %Y", "%b %d, %Y", "%Y%m%d"]
CLOCKS = ["%H:%M:%S", "%H:%M", "%I:%M:%S %p", "%H:%M:%S.%f", "%H:%M:%S+01:00", "%H:%M:%SZ"]
PARTS = {"Year": "%Y", "Month": "%m", "Day": "%d", "Hour": "%H", "Minute": "%M", "Second": "%S"}
OTHERS = {
    "id": "#%j%H%M%S",
    "site": "End Road",
    "note": 'a, b; 12" wheels\nseen twice',
    "speed\n(mph)": "3%S",
    "seconds": "17",
    "period": "%p",
    "hour": "%H",
}
TITLES = [
    [],
    [["Survey of time and class"], []],
    [["Date:", "14 May 2024", "Type:", "Radar"]],
    [["Start", "08:00"], ["End", "18:00"]],
]
FOOTERS = [[], [["Total", "2"]], [[], ["12 rows"]], [["Generated on 2024-12-28"]]]


def random_formats(rng):
    """Each column's name, and the strftime format of its cells."""
    date, clock = rng.choice(DATES), rng.choice(CLOCKS)
    formats = rng.choice(
        [
            {"timestamp": f"{date} {clock}"},
            {"Date": date, "Time": clock},
            {"Date": date, "Time": "1899-12-30 %H:%M:%S"},
            {"Date": date, "Time": "%I:%M:%S", "AM/PM": "%p"},
            PARTS,
        ]
    )
    taken = {"hour", "seconds"} if formats is PARTS else set()
    others = rng.sample([name for name in OTHERS if name not in taken], rng.randrange(4))
    return formats | {name: OTHERS[name] for name in others}


@pytest.mark.parametrize("seed", range(5))
def test_the_traffic_that_was_written_is_the_traffic_that_is_read(seed):
    rng = random.Random(seed)
    for _ in range(12):
        start = datetime(2024, rng.choice([1, 5, 12]), rng.randint(13, 27), rng.randrange(24))
        times = [start + timedelta(seconds=s) for s in sorted(rng.sample(range(9000), 30))]
        kinds = ["2", "3", *rng.choices(["2", "3", "9", ""], k=28)]
        formats = random_formats(rng)
        names = rng.sample([*formats, "class"], len(formats) + 1)
        rows = [
            [kind if name == "class" else time.strftime(formats[name]) for name in names]
            for time, kind in zip(times, kinds, strict=True)
        ][:: rng.choice([1, -1])]
        text = io.StringIO()
        lines = [*rng.choice(TITLES), names, *rows, *rng.choice(FOOTERS)]
        csv.writer(text, delimiter=rng.choice(",;\t|")).writerows(lines)

        minutes = pd.DatetimeIndex(times).floor("min")
        for source in (io.StringIO(text.getvalue()), pd.DataFrame(rows, columns=names)):
            log = read_log(source, {"L": 2, "H": 3})
            assert (log.times[0], log.times[-1], log.rows_read) == (minutes[0], minutes[-1], 30)
            for name, kind in (("L", "2"), ("H", "3")):
                passed = {m for m, k in zip(minutes, kinds, strict=True) if k == kind}
                assert set(log.times[log.arrivals[name]]) == passed
