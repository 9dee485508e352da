"""Files as their publishers ship them. Each is invented, in a layout that is in real use."""

import gzip
import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pylmtest as lm
from pylmtest.cli import main
from pylmtest.io import large_files, settings
from tests.helpers import noise, read

VALUES, OTHERS = (np.round(50 + 5 * noise(120, seed), 2) for seed in (1, 2))
MONTHS = pd.date_range("1990-01-01", periods=120, freq="MS")
NAMES = [f"{month:%b}" for month in MONTHS[:12]]


def rows(template, dates=MONTHS, values=VALUES):
    return [template.format(t=t, v=v, w=w) for t, v, w in zip(dates, values, OTHERS, strict=False)]


def years(separator, values=VALUES, cell="{}", per_year=12):
    return [
        separator.join([str(1990 + year), *map(cell.format, row)])
        for year, row in enumerate(np.reshape(values, (-1, per_year)))
    ]


def spoilt(code, places, values=VALUES):
    return [code if i in places else v for i, v in enumerate(values)]


def same(series, values=VALUES, dates=MONTHS):
    np.testing.assert_array_equal(series, values)
    assert series.index.tolist() == [*dates]


@pytest.mark.parametrize("code", [-99.99, -999, -9999, 9999.9, "***", ":", "---"])
@pytest.mark.parametrize("places", [range(40), [7]])
def test_codes_far_outside_are_missing_with_a_note(path, code, places):
    series, notes = read(path("date,x", *rows("{t:%Y-%m},{v}", values=spoilt(code, places))))
    same(series, spoilt(np.nan, places))
    assert str(code) in notes


@pytest.mark.parametrize(
    "values",
    [
        [-0.99, *noise(119).clip(-0.98, 1).round(2)],
        [99, *np.linspace(80, 98, 119).round()[::-1]],
        [-99.99, -99.99, *(200 * noise(118)).round(2)],
        [-1, -1, *(3 * noise(118)).round().clip(-1)],
    ],
)
def test_a_value_among_its_like_is_no_code(path, values):
    same(read(path("date,x", *rows("{t:%Y-%m},{v}", values=values)))[0], values)


@pytest.mark.parametrize(("code", "advice"), [(-1, "--missing=-1"), ("M", "--missing 'M'")])
def test_a_doubtful_code_names_the_option(path, capsys, code, advice):
    file = path(
        "date,count", *rows("{t:%Y-%m},{v}", values=spoilt(code, range(70), VALUES.round()))
    )
    main(["test", "kpss", file])
    assert advice in " ".join("".join(capsys.readouterr()).split())
    same(read(file, missing=code)[0], spoilt(np.nan, range(70), VALUES.round()))
    assert main(["test", "kpss", file, "--missing", str(code), "--missing", "x"]) == 0
    assert "70 at the start" in capsys.readouterr().out


@pytest.mark.parametrize("template", ["{v}", "{v},{w}", "{v},{v}"])
def test_a_run_of_words_does_not_cut_a_series_in_two(path, template):
    file = path(*rows(template, values=spoilt("M", range(30, 34))))
    with pytest.raises(lm.InputError, match=r"Line 31 .* --missing 'M'"):
        read(file, 1)
    np.testing.assert_array_equal(read(file, 1, missing="M")[0], spoilt(np.nan, range(30, 34)))


def test_a_row_for_each_year(path):
    file = path(
        "Anomalies", ",".join(["Year", *NAMES, "Mean"]), *(f"{row},1" for row in years(","))
    )
    same(read(file)[0])
    same(read(file, "Jan")[0], VALUES[::12], range(1990, 2000))
    same(read(path(",".join(["Year", *NAMES]), *years(",")[::-1]))[0])
    quarters = pd.date_range("1990", periods=120, freq="QS")
    same(read(path("Year;Q1;Q2;Q3;Q4", *years(";", per_year=4)))[0], dates=quarters)


def test_a_grid_with_no_header_gets_a_verdict(path, capsys):
    grid = years("", spoilt(-99.99, range(116, 120)), "{:8.2f}")
    file = path(" 1990 1999", *grid, " -99.99", " An invented index")
    same(read(file)[0], spoilt(np.nan, range(116, 120)))
    assert main(["diagnose", file, "--no-tests"]) == 0
    assert "116 values, 1990-01-01 to 1999-08-01" in capsys.readouterr().out


@pytest.mark.parametrize("blank", ["      ", "******", "-999.0"])
def test_fixed_columns_that_touch_or_are_blank_keep_their_places(path, blank):
    cells = spoilt(blank, (0, 1, 50), [f"{v:6.1f}" for v in VALUES])
    series, _ = read(path("Year " + "   ".join(NAMES), *years("", cells)))
    same(series, spoilt(np.nan, (0, 1, 50), [float(f"{v:.1f}") for v in VALUES]))


def test_time_along_the_header(path):
    def row(*labels, values):
        return ",".join(map(str, [*labels, *values, ""]))

    file = path(
        "Source,Invented",
        row("Land", "Item", values=range(1900, 2020)),
        row("Here", "A", values=VALUES),
        row("Here", "B", values=OTHERS),
        row("There", "A", values=OTHERS[::-1]),
    )
    same(read(file, "Here / A")[0], dates=range(1900, 2020))
    same(read(file, where={"Land": "Here", "Item": "B"})[0], OTHERS, range(1900, 2020))
    with pytest.raises(lm.InputError, match="Several rows could be meant; choose 'Here / A'"):
        read(file, drop_missing=True)


def test_names_that_look_like_dates_do_not_turn_a_table(path):
    header = ",".join(["", *(f"Dec {i}" for i in range(1, 9))])
    same(read(path(header, *rows("{t:%Y%m}" + 7 * ",{w}" + ",{v}")), "Dec 8")[0])


def test_tables_one_below_the_other(path):
    yearly = rows("{t},{w}", range(1990, 2000))
    plain, other = rows("{t:%Y%m},{v}"), rows("{t:%Y%m},{w}")
    file = path("Sums", ",A", *yearly, "", "Plain", ",A", *plain, "", "Other", ",A", *other)
    series, notes = read(file)
    same(series)
    assert "3 tables, and the longest, number 2" in notes
    same(read(file, sheet="3")[0], OTHERS)
    same(read(file, sheet="annual")[0], OTHERS[:10], range(1990, 2000))
    with pytest.raises(lm.InputError, match="--sheet; it has 1 "):
        read(file, sheet="monthly")


@pytest.mark.parametrize("options", [{}, {"date_format": "none"}])
def test_frequencies_in_one_column_are_never_joined(path, options):
    top = ["Title,Output", "Code,ZZ", "Unit,m", "Issued,23-12-2020"]
    file = path(*top, *rows("{t},{w}", range(1990, 2000)), *rows("{t:%Y %b},{v}"))
    series, _ = read(file, **options)
    assert (series.name, series.tolist()) == ("Output", VALUES.tolist())


@pytest.mark.parametrize(
    "top",
    [
        ["# a gauge", "date,flow,code", "20d,14n,10s"],
        ["date,flow,code", "yyyy-mm,m3/s,(flag)"],
        ["A river,,", ",Mean,Its", "date,flow,code"],
    ],
)
def test_headers_on_several_rows(path, top):
    series, _ = read(path(*top, *rows("{t:%Y-%m},{v},A")), "flow")
    same(series)
    assert series.name == "flow"


def test_a_repeated_header_and_notes_below_are_skipped_with_a_note(path):
    body = rows("{t:%Y-%m},{v}")
    series, notes = read(
        path("date,x", *body[:50], "date,x", *body[50:], "", ",the last is a guess")
    )
    same(series)
    assert "2 lines, from line 52 on, went unread" in notes


DAYS = pd.date_range("2000-11-01", periods=120)
SEASONS = [f"{'DJFMAMJJASONDJ'[t.month - 1 :][:3]} {t.year}" for t in MONTHS]


@pytest.mark.parametrize(
    ("header", "template", "labels", "dates"),
    [
        ("Year M D x", "{t:%Y %m %d} {v}", DAYS, DAYS),
        ("Year #day x", "{t:%Y %j} {v}", DAYS, DAYS),
        ("# no names", "{t:%Y;%m;%d};{v}", DAYS, DAYS),
        ("yyyy mm x", "{t:%Y %m} {v}", MONTHS, MONTHS),
        ("SEAS YR x", "{t} {v}", SEASONS, MONTHS),
        ("Year,Period,x", "{t:%Y,M%m},{v}", MONTHS, MONTHS),
        ("Date,x", "{t},{v}", [round(t.year + t.month / 100, 2) for t in MONTHS], MONTHS),
        ("time,x", "{t},{v}", [int(t.timestamp() * 1000) for t in DAYS], DAYS),
    ],
)
def test_dates_in_parts(path, header, template, labels, dates):
    same(read(path(header, *rows(template, labels)[::-1]))[0], dates=dates)


@pytest.mark.parametrize("order", [np.ravel, lambda pair: np.ravel(pair, order="F")])
def test_a_long_table(path, capsys, order):
    file = path("site,date,x", *order([rows("a,{t:%Y-%m},{v}"), rows("b c,{t:%Y-%m},{w}")]))
    with pytest.raises(lm.InputError, match=r"repeated.*--where site=a, or give --by site"):
        read(file)
    same(read(file, where={"site": "b c"})[0], OTHERS)
    with pytest.raises(lm.InputError, match="it has 'a' or 'b c'"):
        read(file, where={"site": "d"})
    expected = [lm.kpss_test(values).statistic for values in (VALUES, OTHERS)]
    assert main(["test", "kpss", file, "--by", "site", "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)["rows"]
    assert [row["column"] for row in found] == ["a", "b c"]
    assert [row["statistic"] for row in found] == pytest.approx(expected)
    assert main(["test", "kpss", file, "--where", "site=a", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["statistic"] == expected[0]


def test_a_station_s_number_or_a_date_of_issue_is_neither_series_nor_time(path):
    same(read(path("station,day,x", *rows("433,{t:%Y%m%d},{v}")[::-1]))[0])
    same(read(path("issued,period,x", *rows("2023-12-21,{t:%Y-%m},{v}")))[0])


def test_rows_that_sum_up_a_year_are_left_out(path):
    body = [f"{row}\n{row[:4]},M13,1" if "M12" in row else row for row in rows("{t:%Y,M%m},{v}")]
    series, notes = read(path("year,period,value", *body))
    same(series)
    assert "10 rows that sum up a year" in notes


def test_groups_with_numbers_for_names_or_with_no_dates(path):
    file = path("id,date,x", *rows("7,{t:%Y-%m},{v}"), *rows("9,{t:%Y-%m},{w}"))
    same(read(file, where={"id": 9})[0], OTHERS)
    file = path("site,x", *rows("a,{v}"), *rows("b,{w}"))
    with pytest.raises(lm.InputError, match="--where site=a"):
        read(file)
    assert len(read(file, date_format="none")[0]) == 240


@pytest.mark.parametrize(
    ("cell", "value"),
    [("56.83M", 56_830_000), ("1,200K", 1.2e6), ("8.1 p", 8.1), ("8.1*", 8.1), ("8.1(P)", 8.1)],
)
def test_magnitudes_and_flags(path, cell, value):
    series, notes = read(path("date\tx", *rows("{t:%Y-%m}\t{v}", values=spoilt(cell, [0, 9]))))
    same(series, spoilt(value, [0, 9]))
    assert cell in notes


def zipped(**members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped(a=content)])
def test_compressed_files_are_read_within_the_limit(path, monkeypatch, pack):
    content = "\n".join(["date,x", *rows("{t:%Y-%m},{v}")]).encode()
    same(read(file := path(pack(content)))[0])
    monkeypatch.setattr(settings, "LARGEST_FILE", len(content) - 1)
    with pytest.raises(lm.InputError, match="Unpacked, the file is larger"):
        read(file)


def test_an_archive_of_several_files_or_too_many_columns_is_refused(path):
    with pytest.raises(lm.InputError, match="holds 'a' and 'b'"):
        read(path(zipped(a="1", b="2")))
    with pytest.raises(lm.InputError, match="100,001 columns"):
        read(path(*["1.5," * 100_000 + "2"] * 3))


def test_a_daily_download_with_holidays_gets_a_verdict(path, capsys):
    prices = spoilt(".", range(9, 600, 28), (100 + noise(600).cumsum()).round(2))
    body = (
        f"{t:%Y-%m-%d},{v}"
        for t, v in zip(pd.bdate_range("2010", periods=600), prices, strict=True)
    )
    assert main(["diagnose", path("DATE,RATE", *body)]) == 0
    shown = capsys.readouterr().out
    assert "Verdict: nonstationary" in shown
    assert "22 rows with no value fall on weekends or holidays" in shown


@given(
    st.sampled_from(["%Y-%m-%d", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M+01:00", "%d/%m/%Y", "%Y%m%d"]),
    st.sampled_from(["{v}", '"{v}"', "{v:.0f}", "{v:.17g}", "{v:.3f}"]),
    st.sampled_from([",", ";", "\t"]),
    st.sampled_from(["", "NA", "-9999", "8.1 p", "x", "1,2,3", "1;2\t3", "\nTotal"]),
    st.sampled_from([1, 7, 250, 399]),
)
@pytest.mark.filterwarnings("ignore::pylmtest.InputWarning")
def test_pandas_reads_a_large_file_as_the_line_reader_does(
    tmp_path_factory, day, cell, mark, odd, place
):
    cells = spoilt(odd, [place], [cell.format(v=v) for v in 100 * noise(400)])
    days = pd.date_range("2001-01-01", periods=400).strftime(day)
    file = tmp_path_factory.mktemp("large") / "data"
    file.write_text("\n".join(map(mark.join, [("date", "x"), *zip(days, cells, strict=True)])))

    def outcome(smallest):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(large_files, "SMALLEST", smallest)
            try:
                series, notes = read(file)
            except lm.InputError as error:
                return str(error)
        return [*map(str, series.items())], notes

    assert outcome(0) == outcome(10**9)


def test_one_column_of_a_wide_file_is_read_without_the_rest(path, monkeypatch):
    frame = pd.DataFrame(np.tile(VALUES[:, None], 500), MONTHS).add_prefix("x")
    frame["x300"] = OTHERS
    asked, real = [], pd.read_csv
    monkeypatch.setattr(pd, "read_csv", lambda *a, **k: asked.append(k["usecols"]) or real(*a, **k))
    same(read(path(frame.to_csv()), "x300")[0], OTHERS)
    assert len(asked) == 1
    assert len(asked[0]) < 10


def test_a_gauge_s_codes_are_named_together_and_its_row_of_formats_is_no_title(path):
    lines = rows("USGS\t{t:%Y-%m-%d}\t{v}")
    lines[9], lines[50] = (line.rpartition("\t")[0] for line in (lines[9], lines[50]))
    lines[9], lines[50] = f"{lines[9]}\tIce", f"{lines[50]}\tEqp"
    file = path("# A gauge", "agency_cd\tdatetime\tflow", "5s\t20d\t14n", *lines)
    with pytest.raises(lm.InputError, match=r"holds 'Ice'.*also holds 'Eqp'\.$"):
        lm.read_series(file)
    series, notes = read(file, missing=["Ice", "Eqp"])
    assert (series.count(), "title" in notes) == (118, False)
