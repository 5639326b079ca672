import re
import subprocess
import sys
from pathlib import Path

import solver

ROOT = Path(__file__).parents[1]
MANUAL = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")


def test_the_public_names_are_exactly_those_in_the_manual():
    first_cells = re.findall(r"^\| (`.*?) \|", MANUAL.split("## Names")[1].split("##")[0], re.M)
    assert set(re.findall(r"`(\w+)", " ".join(first_cells))) == set(solver.__all__)
    assert all(hasattr(solver, name) for name in solver.__all__)


def test_the_manuals_example_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(MANUAL.split("```python")[1].split("```")[0], names)
    assert names["again"].shop.jobs[0].due == 50 * 3600


def test_the_solver_loads_no_user_interface_and_no_compiler_until_it_solves():
    probe = "import sys, solver; print({'streamlit', 'plotly', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", probe], cwd=ROOT, text=True).strip() == "set()"
