"""The recipe for a new column in docs/architecture.md, followed on a copy of the source."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
# Each record, and the line of shop_tables.py below which its table lists its columns.
LISTS = {
    "Option": "OPERATIONS = ",
    "Operation": "OPERATIONS = ",
    "Job": "JOB_DETAILS = ",
    "Machine": "MACHINES = ",
    "Resource": "RESOURCES = ",
    "Shift": "SHIFTS = ",
    "Precedence": "PRECEDENCE = ",
}


def insert(path, pattern, line):
    text, count = re.subn(pattern, rf"\g<0>{line}\n", path.read_text("utf-8"), count=1, flags=re.DOTALL)
    assert count == 1
    path.write_text(text, "utf-8")


@pytest.mark.parametrize("is_rare", [True, False])
def test_a_field_and_its_description_are_all_that_a_new_column_needs(tmp_path, is_rare):
    for package in ("solver", "dashboard"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    for record, heading in LISTS.items():
        after_fields = rf'\nclass {record}:\n    """.*?"""\n\n(    \w[^\n]*\n)+'
        insert(tmp_path / "solver/model/shop.py", after_fields, "    extra: float = 0.0")
        owner = "Operation" if record == "Operation" else None
        column = f'"{record.lower()}_extra", Kind.NUMBER, label="Extra", field="extra", record={owner}'
        after_columns = rf"\n{heading}.*?\n(?=\)\n|    \),\n    synonyms)"
        insert(
            tmp_path / "solver/tables/schema/shop_tables.py", after_columns, f"Column({column}, {is_rare=}),"
        )
    probe = subprocess.run(
        [sys.executable, Path(__file__).with_name("new_column_probe.py")],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert probe.returncode == 0, probe.stderr
