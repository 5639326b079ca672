"""INPUT and its flags to a shop."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from dashboard.commands.errors import CommandError
from dashboard.commands.quoting import quoted
from solver.tables.headers.mapping import ColumnMapping
from solver.tables.limits import MEGABYTE
from solver.tables.questions import AmbiguousInput, Question
from solver.tables.reading import Reading, read

_OWN_FLAGS = ("date_order", "decimal", "encoding", "start")


def read_input(arguments: Namespace) -> Reading:
    """Prints the warnings."""
    with questions_explained():
        reading = read(arguments.input, **reading_options(arguments))
    warn_of(reading)
    return reading


def read_variation(arguments: Namespace, usual: float) -> float:
    """The flag beats the `usual` one. Warns of one that may have been meant as a percentage."""
    if arguments.variation is None:
        return usual
    if arguments.variation > 1:
        print_warnings([f"--variation {arguments.variation:g} means {arguments.variation:.0%}."])
    return float(arguments.variation)


def reading_options(arguments: Namespace) -> dict[str, Any]:
    """The reading flags, as keywords of `read`."""
    return {
        "mapping": None if arguments.mapping is None else _read_mapping(arguments.mapping),
        "answers": dict(arguments.answer),
        **{name: getattr(arguments, name) for name in _OWN_FLAGS},
    }


@contextmanager
def questions_explained() -> Iterator[None]:
    """A question with no flag of its own is given its `--answer`."""
    try:
        yield
    except AmbiguousInput as error:
        raise CommandError("\n".join([str(error), *_hints(error.questions)])) from error


def warn_of(reading: Reading) -> None:
    print_warnings([*reading.warnings, *_hints(reading.questions)])


def print_warnings(warnings: Iterable[object]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _hints(questions: Iterable[Question]) -> list[str]:
    return [
        f"{question.wording} Add "
        + " or ".join(f"--answer {quoted(f'{question.option}={c}')}" for c in question.choices)
        for question in questions
        if question.option not in _OWN_FLAGS
    ]


def _read_mapping(path: str) -> ColumnMapping:
    try:
        with Path(path).open("rb") as file:
            return ColumnMapping.from_json(file.read(MEGABYTE))
    except OSError as error:
        raise CommandError(f"--mapping {path} cannot be opened: {error.strerror}.") from error
