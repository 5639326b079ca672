"""What a message says to type arrives unchanged."""

import shutil
import subprocess

import pytest

from dashboard.commands.quoting import quoted

ORDINARY = ["column:Std Minutes=ignore", "column:Cost ($)=ignore", "column:R&D's mill, 2=machine"]
AWKWARD = ['column:12" lathe=machine', "column:US$rate=ignore", "column:a`b\\=ignore"]


@pytest.mark.parametrize("windows", [False, True])
@pytest.mark.parametrize("text", ORDINARY)
def test_ordinary_names_get_the_double_quotes_that_every_shell_knows(text, windows):
    assert quoted(text, windows=windows) == f'"{text}"'


@pytest.mark.skipif(not shutil.which("sh"), reason="needs sh")
@pytest.mark.parametrize("text", [*ORDINARY, *AWKWARD, "table:jobs=订单.csv"])
def test_sh_passes_the_text_on(text):
    assert subprocess.check_output(["sh", "-c", f"printf %s {quoted(text, windows=False)}"]).decode() == text


def test_powershell_gets_its_own_form_where_it_would_expand_the_text():
    assert quoted("column:US$rate=ignore", windows=True) == (
        "\"column:US$rate=ignore\" (in PowerShell, 'column:US$rate=ignore')"
    )
