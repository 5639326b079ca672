"""Problems as a table. A grid shows text as typed, where Markdown would not."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from dashboard.wording.text import count_of, plain
from solver.model.problems import Problem, listing

_SPELLED_OUT = 5


def problem_count(problems: Sequence[Problem]) -> str:
    """Such as "2 problems and 1 warning"."""
    errors = sum(problem.severity == "error" for problem in problems)
    counts = ((errors, "problem"), (len(problems) - errors, "warning"))
    return " and ".join(count_of(number, noun) for number, noun in counts if number)


def problem_list(problems: Sequence[Problem]) -> None:
    """A few as sentences; many as a table to scroll."""
    problems = sorted(problems, key=lambda problem: problem.severity != "error")
    if len(problems) <= _SPELLED_OUT:
        for problem in problems:
            if problem.severity == "error":
                st.error(plain(problem), icon=":material/error:")
            else:
                st.warning(plain(problem), icon=":material/warning:")
        return
    rows = [
        {
            "Kind": "Problem" if problem.severity == "error" else "Warning",
            "Table": problem.source or problem.table,
            "Row": listing(problem.rows),
            "Column": problem.column,
            "Found": problem.text,
            "What is wrong": problem.message,
            "What to do": problem.fix,
        }
        for problem in problems
    ]
    st.dataframe(pd.DataFrame(rows), hide_index=True, row_height=56, height=360)
