import pytest

from solver.tables.questions import AmbiguousInput
from tests.tables.examples import LONG, ROUTINGS, csv_files, refusal, routings, said


def with_machine(name):
    return f"job,operation,machine,time\nA,1,{name},2\n"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(
            (codec, "车床 é")
            for codec in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        *(
            ("cp1252", name)
            for name in ("Fräse", "Säge groß", "Perceuse à colonne", "Größe", "Ø 20", "Torno nº 2", "Ação")
        ),
        *(
            ("gbk", name)
            for name in ("车床1", "铣床", "磨床2", "加工中心", "线切割", "钻床", "車床1", "张师傅的台钳")
        ),
        *(("big5", name) for name in ("車床1", "銑床", "磨床2", "加工中心", "線切割", "鑽床", "放電加工機")),
        ("cp1251", "Токарный"),
        ("cp932", "フライス盤"),
    ],
)
def test_the_encoding_is_recognised_from_a_single_name(encoding, name):
    assert routings(csv_files(with_machine(name).encode(encoding))) == {"A": [{name: 2}]}


def test_the_reading_says_which_encoding_and_separator_it_used():
    reading = csv_files(with_machine("车床").replace(",", ";").encode("gbk"))
    assert "operations.csv: the operations table; GBK, separated by semicolons." in reading.notes


@pytest.mark.parametrize(
    ("encoding", "name"), [("gb18030", "弹簧"), ("cp949", "밀링 기계"), ("cp1250", "Tyč")]
)
def test_an_unclear_encoding_is_asked_about(encoding, name):
    data = with_machine(name).encode(encoding)
    [question] = refusal(csv_files, data).questions
    assert any(name in label for label in question.labels)
    assert encoding in question.choices
    assert routings(csv_files(data, answers={question.option: encoding})) == {"A": [{name: 2}]}


def test_one_file_settles_the_encoding_of_another():
    operations = "工件,工序,机器,加工时间\n椒,1,车床,2\n".encode("gbk")
    assert csv_files(operations, jobs="job,due\n椒,5\n".encode("gbk")).shop.jobs[0].due == 5 * 3600


def test_a_stray_byte_in_utf8_is_refused_with_its_line():
    error = refusal(csv_files, with_machine("Fräse").encode() + "B,1,Säge,1\n".encode("cp1252"))
    assert "Line 3 is not UTF-8" in str(error)


@pytest.mark.parametrize("name", ["klingon", "hex"])
def test_an_unknown_encoding_is_refused(name):
    assert "no such encoding" in str(refusal(csv_files, encoding=name))


@pytest.mark.parametrize(
    "text",
    [
        LONG.replace(",", ";"),
        LONG.replace(",", "\t"),
        LONG.replace(",", "|"),
        LONG.replace(",", " , "),
        "sep=;\r\n" + LONG.replace(",", ";"),
        LONG.replace("\n", "\r\n"),
        LONG.replace("\n", "\r"),
        LONG.replace("\n", "\r\r\n"),
        LONG.rstrip(),
        LONG + "\x1a",
        LONG.replace("\n", ",,\n") + ",,,,,\n",
        "".join(f',"{line.replace(",", chr(34) + "," + chr(34))}"\n' for line in LONG.splitlines()),
        "Plan, week 3, draft, not final, do not print\n\n" + LONG.replace(",", ";"),
        f"```csv\n{LONG}```\n",
    ],
)
def test_any_separator_and_line_end_gives_the_same_shop(text):
    assert routings(csv_files(text)) == ROUTINGS


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        *[
            ("1.5", 1.5),
            ("1,5", 1.5),
            (".5", 0.5),
            ("1.5E+00", 1.5),
            ("１.５", 1.5),
            ("0", 0),
            ("0,125", 0.125),
        ],
        *[
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1\xa0234,5", 1234.5),
            ("1\u202f234", 1234),
            ("1'234.5", 1234.5),
        ],
        *[("1:30", 1.5), ("01:30:00", 1.5), ("26:00", 26), ("0 days 01:30:00", 1.5), ("1 day, 2:00:00", 26)],
        *[
            ("90 min", 1.5),
            ("4h", 4),
            ("1h 30m", 1.5),
            ("1h30", 1.5),
            ("1,5 Std.", 1.5),
            ("1800 s", 0.5),
            ("2 days", 48),
        ],
        *[("90分钟", 1.5), ("1小时30分", 1.5), ("PT1H30M", 1.5), ("6 min/pc", 0.1), ("90:00 min", 1.5)],
    ],
)
def test_durations(text, hours):
    assert routings(csv_files(f"job;operation;machine;time\nA;1;M1;{text}\n")) == {"A": [{"M1": hours}]}


@pytest.mark.parametrize(
    "text", ["2 3", "1.2.3", "12,34,5", "1:75", "2-3", "1/2", "5 kg", "10%", "30 min 1 h", "TRUE", "nan"]
)
def test_what_only_resembles_a_duration_is_refused(text):
    [problem] = refusal(csv_files, f"job;operation;machine;time\nA;1;M1;{text}\n").problems
    assert (problem.rows, problem.column, problem.text) == ((2,), "time", text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("$1,234.50", 1234.5),
        ("1.234,50 €", 1234.5),
        ("¥80", 80),
        ("80元", 80),
        ("CHF 1'200.-", 1200),
        ("$ -", 0),
    ],
)
def test_money(text, value):
    assert csv_files(jobs=f"job;material_cost\nA;{text}\n").shop.jobs[0].material_cost == value


def test_rates_are_converted_to_money_per_hour():
    shop = csv_files(machines="machine;Rate (€/min)\nM1;2\nM2;30 €/h\n").shop
    assert [machine.rate for machine in shop.machines] == [120, 30]


def test_mixed_currencies_get_a_warning():
    assert "different currency" in said(csv_files(machines="machine,rate\nM1,$2\nM2,€3\n"))


@pytest.mark.parametrize(
    ("text", "neighbour", "hours"),
    [("1.250", "2,5", 1250), ("1.250", "2.5", 1.25), ("1,250", "2,5", 1.25), ("1,250", "2.5", 1250)],
)
def test_other_numbers_settle_the_decimal_mark(text, neighbour, hours):
    assert routings(csv_files(f"job;operation;M1;M2\nA;1;{text};{neighbour}\n"))["A"][0]["M1"] == hours


def test_a_decimal_mark_that_nothing_settles_is_asked_about():
    text = "job;operation;machine;time\nA;1;M1;1,250\n"
    error = refusal(csv_files, text)
    assert isinstance(error, AmbiguousInput)
    assert "1250 or 1.25" in str(error)
    assert routings(csv_files(text, decimal="comma")) == {"A": [{"M1": 1.25}]}
    assert routings(csv_files(text, settings="key,value\ndecimal,point\n")) == {"A": [{"M1": 1250}]}


def test_a_comma_separated_file_has_decimal_points_unless_it_shows_otherwise():
    reading = csv_files(LONG.replace("1.5", "1.125"), jobs='job,material_cost\nA,"1,250"\n')
    assert (routings(reading)["A"][0]["M1"], reading.shop.jobs[0].material_cost) == (1.125, 1250)


@pytest.mark.parametrize(
    "header", ["Time (min)", "time_min", "Time [minutes]", "Time in minutes", "Minutes", "加工时间（分钟）"]
)
def test_a_unit_in_the_header_converts_the_column(header):
    reading = csv_files(f"job,operation,machine,{header}\nA,1,M1,90\n")
    assert (routings(reading), reading.shop.time_unit) == ({"A": [{"M1": 1.5}]}, "h")


@pytest.mark.parametrize(
    "text",
    [
        "job,operation,M1 (min),M2 (h)\nA,1,90,2\n",
        "job,operation,M1,M2\n,,min,h\nA,1,90,2\n",
        "job,operation,Times (min),\n,,M1,M2\nA,1,90,120\n",
    ],
)
def test_machine_columns_take_units_too(text):
    assert routings(csv_files(text)) == {"A": [{"M1": 1.5, "M2": 2}]}


def test_a_header_may_say_that_times_are_minutes_and_seconds():
    assert (
        csv_files("job,operation,machine,Time (mm:ss)\nA,1,M1,1:30\n").shop.operations[0][1].options[0].time
        == 90
    )


@pytest.mark.parametrize(
    "unit", ["ms", "shifts", "pcs/day", "pcs/shift", "kg/hr", "kg/hora", "hrs/K", "m/min", "/h"]
)
def test_a_unit_that_cannot_be_converted_is_refused(unit):
    assert unit in str(refusal(csv_files, f"job,operation,machine,Time ({unit})\nA,1,M1,90\n"))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("job,operation,machine,Time (min),setup\nA,1,M1,90,10\n", "names no unit"),
        ("All times in minutes\n" + LONG, "title mentions minutes"),
    ],
)
def test_a_doubtful_unit_gets_a_warning(text, warning):
    assert warning in str(csv_files(text).warnings[0])
