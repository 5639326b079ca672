import subprocess
import sys
from pathlib import Path

import pytest

from solver.tables.headers.mapping import ColumnMapping
from tests.shops import MOULD_SHOP

ROOT = Path(__file__).parents[3]


def test_check_says_what_was_read_and_how(shopfront):
    status, out, err = shopfront("check", MOULD_SHOP)
    assert (status, err) == (0, "")
    assert "10 jobs, 35 operations and 8 machines" in out
    assert "operations.csv" in out


def test_check_lists_every_problem_with_its_cell(shopfront):
    Path("shop.csv").write_text("job,operation,M1,M2\nA,1,soon,2\nA,2,3,-1\nB,1,1,1\n")
    status, out, err = shopfront("check", "shop.csv")
    assert (status, out) == (2, "")
    assert "shop.csv, row 2, column M1" in err
    assert "shop.csv, row 3, column M2" in err


def test_a_warning_does_not_fail_the_check(shopfront):
    Path("shop.csv").write_text("job,operation,release,due,M1\nA,1,9,5,2\n")
    status, _, err = shopfront("check", "shop.csv")
    assert status == 0
    assert err.startswith("warning: ")


def test_dates_in_doubt_are_settled_by_flags(shopfront):
    Path("shop.csv").write_text("job,operation,due,M1\nA,1,05/04/2027,2\n")
    status, _, err = shopfront("check", "shop.csv", "--start", "03/04/2027")
    assert status == 2
    assert "--date-order" in err
    _, out, _ = shopfront("check", "shop.csv", "--start", "03/04/2027", "--date-order", "day-first")
    assert "starts 2027-04-03 00:00" in out


def test_a_mapping_file_reads_an_erp_export(shopfront):
    Path("erp.csv").write_text("AUFNR,VORNR,ARBPL,VGW02\n1001,0010,SAW,5\n1001,0020,MILL,7\n")
    status, _, err = shopfront("check", "erp.csv")
    assert status == 2
    assert "--mapping" in err
    columns = {"job": "AUFNR", "operation": "VORNR", "machine": "ARBPL", "time": "VGW02"}
    Path("sap.json").write_text(ColumnMapping(columns, time_unit="min").to_json())
    assert "1 job, 2 operations and 2 machines" in shopfront("check", "erp.csv", "--mapping", "sap.json").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "missing.csv"], "no such file"),
        (["check", ""], "must not be empty"),
        (["check", MOULD_SHOP, "--mapping", "missing.json"], "missing.json"),
        (["check", MOULD_SHOP, "--mapping", MOULD_SHOP / "jobs.csv"], "mapping"),
        (["check", MOULD_SHOP, "--encoding", "klingon"], "klingon"),
        (["check", MOULD_SHOP, "--start", "soon"], "soon"),
        (["check"], "INPUT"),
        (["plan"], "invalid choice"),
        (["--port", "70000"], "at most 65535"),
        (["--port", "80", "check", MOULD_SHOP], "for the dashboard"),
    ],
)
def test_bad_usage_exits_with_2_and_its_cause(shopfront, arguments, cause):
    status, out, err = shopfront(*arguments)
    assert (status, out) == (2, "")
    assert cause in err


def test_the_bare_command_launches_the_dashboard(shopfront, monkeypatch):
    calls = []
    monkeypatch.setattr("dashboard.commands.serve.launch", lambda *arguments: calls.append(arguments) or 0)
    assert shopfront("--port", "8600", "--workspace", "work", "--no-browser").status == 0
    assert calls == [(8600, None, "work", False)]


@pytest.mark.parametrize(
    "arguments", [["--help"], ["check", MOULD_SHOP], ["rank", ROOT / "tests/data/mould_published_plans.csv"]]
)
def test_quick_commands_load_neither_numba_nor_streamlit(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "dashboard", *arguments]
    log = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
    packages = {line.rpartition("|")[2].strip().partition(".")[0] for line in log.splitlines()}
    assert "solver" in packages
    assert packages.isdisjoint({"numba", "streamlit", "plotly"})


def test_a_warning_with_another_reading_says_how_to_choose_it(shopfront):
    Path("shop.csv").write_text("job,operation,M1,M2\nA,1,0,2\n")
    status, _, err = shopfront("check", "shop.csv")
    assert (status, "--answer zeros=cannot" in err) == (0, True)
    assert shopfront("check", "shop.csv", "--answer", "zeros=cannot").err == ""


def test_a_question_with_no_flag_of_its_own_says_how_to_answer(shopfront):
    Path("shop").mkdir()
    Path("shop/april.csv").write_text("job,operation,M1\nA,1,2\n")
    Path("shop/may.csv").write_text("job,operation,M1\nB,1,2\nC,1,2\n")
    status, _, err = shopfront("check", "shop")
    assert status == 2
    assert "--answer table:operations=may.csv" in err
    assert "2 jobs" in shopfront("check", "shop", "--answer", "table:operations=may.csv").out
