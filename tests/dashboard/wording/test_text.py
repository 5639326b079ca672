import pytest

from dashboard.wording.text import chart_text, format_number, plain, safe_file_name


@pytest.mark.parametrize(
    ("value", "shown"),
    [(0, "0"), (-1e-12, "0"), (100, "100"), (6280.5, "6,280.5"), (56.404, "56.4"), (1 / 3600, "0.00028")],
)
def test_numbers_are_short_but_never_a_false_zero(value, shown):
    assert format_number(value) == shown


def test_markup_is_escaped():
    assert plain("![a](b) *c*\n# d") == r"\!\[a\]\(b\) \*c\* \# d"
    assert chart_text("<b>&%{x}") == "&lt;b&gt;&amp;&#37;{x}"


@pytest.mark.parametrize(
    ("name", "file"),
    [("../Week 12: rush", "Week-12-rush"), ("车间", "车间"), ("//", "shopfront"), ("NUL", "_NUL")],
)
def test_file_names_are_safe_everywhere(name, file):
    assert safe_file_name(name) == file
