"""The same five vehicles, written in many ways, and logs that are at fault."""

import io
from datetime import UTC, datetime, timedelta

import pandas as pd
import pytest

from hdmap import read_log

pytestmark = pytest.mark.filterwarnings("error")

TYPES = {"L": [2], "H": [3]}
START = datetime(2024, 3, 14, 11, 58)
VEHICLES = [
    (START + timedelta(seconds=seconds), kind)
    for seconds, kind in [(45, 2), (50, 2), (61, 3), (130, 9), (299, 2)]
]


def lines(header, row, vehicles=VEHICLES):
    return "\n".join([header, *(row(time, kind) for time, kind in vehicles)]) + "\n"


ISO = lines("timestamp,class", lambda t, k: f"{t.isoformat()},{k}")
COUNTER = "Site:, 7\nStarted:, 3/14/2024 11:58:00 AM\n" + lines(
    "Veh. No., Date, Time, Channel, Class, Speed",
    lambda t, k: f"1, {t.month}/{t.day}/{t.year}, {t:%I:%M:%S %p}, 1, {k}, 30.5",
    VEHICLES[::-1],
)
ACCENTED = lines("time,class,lieu", lambda t, k: f"{t},{k},Orléans €")
FILES = {
    "ISO": ISO,
    "ISO with an offset": lines("timestamp,class", lambda t, k: f"{t.isoformat()}-05:00,{k}"),
    "ISO in UTC": lines("timestamp,class", lambda t, k: f"{t.isoformat()}.250Z,{k}"),
    "epoch": lines("time,class", lambda t, k: f"{t.replace(tzinfo=UTC).timestamp():.0f},{k}"),
    "a counter's export": COUNTER.replace("\n", "\r\n"),
    "day first": lines("Datum;Zeit;Klasse", lambda t, k: f"{t:%d.%m.%Y;%H:%M:%S};{k}"),
    "tabs": ISO.replace(",", "\t"),
    "capitals": COUNTER.upper(),
    "lower case": COUNTER.lower(),
    "blank rows": ISO.replace("\n", "\n\n,\n"),
    "quotes and decimals": lines('"time","class"', lambda t, k: f'"{t}","{k}.0"'),
    "a footer": ISO + "Total,5\n",
    **{name: ACCENTED.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
}


def read(content, types=TYPES, **options):
    data = content if isinstance(content, bytes) else content.encode()
    return read_log(io.BytesIO(data), types, **options)


def assert_is_the_five(log):
    assert log.times[0] == START
    assert log.arrivals["L"].tolist() == [1, 0, 0, 0, 1]
    assert log.arrivals["H"].tolist() == [0, 1, 0, 0, 0]
    assert log.rates == {"L": 0.4, "H": 0.2}
    assert (log.rows_read, log.rows_used, log.left_out) == (5, 4, {"9": 1})
    assert log.hourly_rates["L"][10:14] == (None, 1 / 2, 1 / 3, None)


@pytest.mark.parametrize("name", FILES)
def test_a_text_file_is_read_as_it_is(name, tmp_path):
    content = FILES[name]
    (tmp_path / "log.txt").write_bytes(content if isinstance(content, bytes) else content.encode())
    assert_is_the_five(read_log(tmp_path / "log.txt", TYPES))


def test_a_dataframe_and_a_workbook_are_read(tmp_path):
    frame = pd.DataFrame(VEHICLES, columns=["Time", "Class"])
    apart = frame.assign(Date=frame["Time"].dt.normalize(), Time=frame["Time"].dt.time)
    for each in (frame, apart):
        each.to_excel(tmp_path / "log.xlsx", startrow=2, index=False)
        assert_is_the_five(read_log(tmp_path / "log.xlsx", TYPES))
        assert_is_the_five(read_log(each, TYPES))
    assert_is_the_five(read_log(frame.set_index("Time"), TYPES))


def test_classes_may_be_words_in_any_case():
    words = {2: "Car ", 3: "VAN", 9: "9"}
    content = lines("time,vehicle type", lambda t, k: f"{t},{words[k]}")
    assert_is_the_five(read(content, {"L": "car", "H": ["Van"]}))


def test_columns_can_be_named():
    content = ISO.replace("timestamp,class", "passed,axles")
    assert_is_the_five(read(content, time_column="Passed", class_column="axles"))


def test_what_was_passed_over_is_said():
    assert "line 7" in repr(read(FILES["a footer"]))
    assert "Windows-1252" in repr(read(FILES["cp1252"]))
    assert "line 3" in repr(read(ISO.replace("11:58:50", "noon"), skip_unreadable=True))


AMBIGUOUS = "time,class\n03/04/2024 10:00,2\n03/04/2024 10:01,3\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (AMBIGUOUS, "day and month.*line 2.*dayfirst="),
        (ISO.replace("11:58:50", "11:78:50"), "unreadable time.*line 3.*time_format="),
        (ISO.replace("class", "lane"), "no class column.*line 1.*class_column="),
        (ISO.replace("timestamp", "x"), "no time column.*line 1.*time_column="),
        (ISO.replace(",3", ",4"), "no row has the class '3'.*'2', '4', '9'.*types="),
        ("time,cars,trucks\n2024-03-14 10:00,12,3\n", "line 1.*interval counts.*class_column="),
        (
            lines("time,class,count", lambda t, k: f"{t},{k},7"),
            "interval counts.*line 2.*per_vehicle=",
        ),
        (ISO.replace("2024", "2042", 1), r"limit is 2,000,000.*2042-03-14 \(line 2\).*slot="),
        (ISO.replace("2024", "2025", 1), r"\(line 6\) to 2025-03-14 \(line 2\).*mistyped year"),
        ("Date,Time,Channel 1,Channel 2\n1/30/2024,11:30 AM,49,68\n", "interval counts"),
        ("time,class\n10:00:00,2\n10:01:00,3\n", "line 2.*no date.*date_column="),
        (ISO.replace("11:58:50", "11:58:50Z"), "line 3.*offset.*timezone="),
        (ISO.replace(",3", ',"3'), "line 4.*quote"),
        ("", "empty"),
        ("time,class\n", "no vehicles"),
    ],
)
def test_a_fault_is_named_with_its_line_and_its_remedy(content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


@pytest.mark.parametrize(("dayfirst", "month"), [(True, 4), (False, 3)])
def test_dayfirst_settles_the_date(dayfirst, month):
    assert read(AMBIGUOUS, dayfirst=dayfirst).times[0].month == month


def test_traffic_that_runs_through_midnight_settles_the_date_and_says_so():
    log = read("time,class\n03/04/2024 23:58,2\n03/05/2024 00:01,3\n")
    assert (log.slots, log.times[0].month) == (4, 3) and "month first" in repr(log)


def test_a_long_silence_is_a_warning():
    with pytest.warns(UserWarning, match="9.0 hours.*line 6.*line 7.*dead counter"):
        assert read(ISO + "2024-03-14T21:03:00,2\n").slots == 546


@pytest.mark.parametrize(
    ("offsets", "options"),
    [(("-05:00", "-04:00"), {}), (("", ""), {"timezone": "America/New_York"})],
)
def test_slots_follow_elapsed_time_when_the_clocks_go_forward(offsets, options):
    content = "time,class\n2024-03-10 01:59{},2\n2024-03-10 03:00{},3\n".format(*offsets)
    assert read(content, **options).times.hour.tolist() == [1, 3]


@pytest.mark.parametrize("step", [1, -1])
def test_the_order_of_the_rows_shows_where_the_clocks_went_back(step):
    rows = [f"2024-11-03 {time},2\n" for time in ("00:50", "01:40", "01:10", "02:10")]
    content = "time,class\n" + "".join(rows[::step])
    log = read(content, {"L": 2}, timezone="America/New_York")
    assert log.arrivals["L"].nonzero()[0].tolist() == [0, 50, 80, 140]
    with pytest.warns(UserWarning, match="2024-11-03, when the clocks changed.*timezone="):
        read(content, {"L": 2})


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"slot": 0}, "slot"),
        ({"types": {"L": [2], "H": ["2"]}}, "both 'L' and 'H'"),
        ({"types": ["2"]}, "types must be a dict"),
        ({"timezone": "Mars"}, "timezone"),
        ({"dayfirst": "yes"}, "dayfirst"),
    ],
)
def test_a_bad_argument_is_refused_by_name(options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        read(ISO, **options)
