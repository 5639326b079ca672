import errno
import io
import signal
import sys
from pathlib import Path

import pandas as pd
import pytest

from dashboard.commands import solve as command
from solver.model.objectives import OBJECTIVES
from solver.search.solve import solve
from tests.shops import MOULD_SHOP

MACHINE_SHOP = MOULD_SHOP.with_name("machine_shop")
QUICK = ("--generations", 3, "--threads", 2, "--max-plans", 20)


def files_in(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_solve_writes_the_plans_and_the_best_schedule(shopfront):
    status, out, err = shopfront("solve", MOULD_SHOP, "--out", "new/out", "--all-schedules", *QUICK)
    assert (status, err) == (0, "")
    assert "Found 20 plans" in out
    plans, best, every = (pd.read_csv(f"new/out/{name}.csv") for name in ("pareto", "schedule", "schedules"))
    assert list(plans) == [
        "plan",
        *OBJECTIVES,
        "score",
        "late_jobs",
        *(f"{name}_excess" for name in OBJECTIVES),
    ]
    assert plans["score"].is_monotonic_decreasing
    assert list(best) == ["job", "operation", "machine", "setup_start", "start", "end"]
    assert every[every["plan"] == 1].drop(columns="plan").equals(best)
    assert list(every.groupby("plan")["end"].max()) == list(plans["makespan"])


@pytest.mark.parametrize("algorithm", ["hybrid", "nsga2"])
def test_the_same_seed_gives_the_same_bytes(shopfront, algorithm):
    for folder, seed in (("first", 1), ("again", 1), ("other", 2)):
        flags = ("--algorithm", algorithm, "--seed", seed, "--all-schedules", "--workbook")
        assert shopfront("solve", MOULD_SHOP, "--out", folder, *flags, *QUICK).status == 0
    assert len(files_in("first")) == 5
    assert files_in("first") == files_in("again") != files_in("other")


@pytest.mark.parametrize("flags", [(), ("--objectives", "cost,total_tardiness", "--method", "eigenvector")])
def test_rank_agrees_with_solve(shopfront, flags):
    shopfront("solve", MACHINE_SHOP, "--out", "out", *flags, *QUICK)
    assert shopfront("rank", "out/pareto.csv", *flags).out == Path("out/pareto.csv").read_text()


def test_a_shop_with_a_start_gets_dates_too(shopfront):
    shopfront("solve", MACHINE_SHOP, "--out", "out", *QUICK)
    first = pd.read_csv("out/schedule.csv").iloc[0]
    assert (first["start"], first["start_at"]) == (0.25, "2027-04-26T06:15:00")


def test_an_earlier_runs_schedules_do_not_linger(shopfront):
    shopfront("solve", MOULD_SHOP, "--out", "out", "--all-schedules", *QUICK)
    Path("out/notes.txt").write_text("mine")
    shopfront("solve", MOULD_SHOP, "--out", "out", *QUICK)
    assert sorted(files_in("out")) == ["gantt.html", "notes.txt", "pareto.csv", "schedule.csv"]


@pytest.mark.parametrize("out", ["file", "file/below", "blocked"])
def test_an_unwritable_folder_is_found_before_the_search(shopfront, monkeypatch, out):
    Path("file").touch()
    Path("blocked/pareto.csv").mkdir(parents=True)
    monkeypatch.setattr(command, "solve", lambda *_, **__: pytest.fail("The search began."))
    status, _, err = shopfront("solve", MOULD_SHOP, "--out", out)
    assert status == 2
    assert out in err


def test_results_are_made_in_the_folder_itself_and_so_get_its_permissions(shopfront, monkeypatch):
    replace, made_in = Path.replace, set()
    monkeypatch.setattr(Path, "replace", lambda old, new: made_in.add(old.parent) or replace(old, new))
    shopfront("solve", MOULD_SHOP, "--out", "out", *QUICK)
    Path("out/notes.txt").touch()
    assert made_in == {Path("out")}
    assert len({path.stat().st_mode for path in Path("out").iterdir()}) == 1


def test_a_disk_that_fills_up_leaves_the_earlier_results(shopfront, monkeypatch):
    def fill_up(plans):
        yield b"plan"
        raise OSError(errno.ENOSPC, "No space left on device")

    shopfront("solve", MOULD_SHOP, "--out", "out", *QUICK)
    before = files_in("out")
    monkeypatch.setattr("dashboard.commands.result_files.all_schedules_csv", fill_up)
    status, _, err = shopfront("solve", MACHINE_SHOP, "--out", "out", "--all-schedules", *QUICK)
    assert (status, files_in("out")) == (2, before)
    assert "Cannot write out: No space left" in err


def test_ctrl_c_writes_what_was_found(shopfront, monkeypatch):
    def once(shop, **options):
        def press(_):
            if not options["stop"].is_set():
                signal.raise_signal(signal.SIGINT)

        return solve(shop, **options | {"on_progress": press})

    monkeypatch.setattr(command, "solve", once)
    status, out, _ = shopfront("solve", MOULD_SHOP, "--out", "out", "--time-limit", 3600)
    assert status == 0
    assert "stopped early" in out
    assert len(pd.read_csv("out/schedule.csv")) == 35


def test_a_terminal_shows_a_progress_bar(shopfront, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    shopfront("solve", MOULD_SHOP, "--out", "out", "--time-limit", 0.5)
    assert "% |" in terminal.getvalue()
    assert "generation " in terminal.getvalue()


@pytest.mark.parametrize(
    "flags",
    [
        ("--time-limit", "0"),
        ("--time-limit", "nan"),
        ("--time-limit", "1", "--generations", "1"),
        ("--generations", "1.5"),
        ("--threads", "0"),
        ("--seed", "-1"),
        ("--max-plans", "-1"),
        ("--objectives", "speed"),
        ("--algorithm", "magic"),
        ("--comparisons", "missing.csv"),
    ],
)
def test_bad_flags_exit_with_2_and_write_nothing(shopfront, flags):
    status, _, err = shopfront("solve", MOULD_SHOP, "--out", "out", *flags)
    assert status == 2
    assert flags[0] in err or flags[1] in err
    assert not Path("out").exists()
