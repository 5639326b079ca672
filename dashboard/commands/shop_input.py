"""INPUT and its flags to a shop."""

import sys
from argparse import Namespace
from pathlib import Path

from dashboard.commands.errors import CommandError
from dashboard.commands.quoting import quoted
from solver.tables.headers.mapping import ColumnMapping
from solver.tables.limits import MEGABYTE
from solver.tables.questions import AmbiguousInput
from solver.tables.reading import Reading, read

_OWN_FLAGS = ("date_order", "decimal", "encoding", "start")


def read_input(arguments: Namespace) -> Reading:
    """Prints the warnings. A question with no flag of its own is given its `--answer`."""
    try:
        reading = read(
            arguments.input,
            mapping=None if arguments.mapping is None else _read_mapping(arguments.mapping),
            answers=dict(arguments.answer),
            **{name: getattr(arguments, name) for name in _OWN_FLAGS},
        )
    except AmbiguousInput as error:
        hints = [
            f"{question.wording} Add "
            + " or ".join(f"--answer {quoted(f'{question.option}={c}')}" for c in question.choices)
            for question in error.questions
            if question.option not in _OWN_FLAGS
        ]
        raise CommandError("\n".join([str(error), *hints])) from error
    for warning in reading.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    return reading


def _read_mapping(path: str) -> ColumnMapping:
    try:
        with Path(path).open("rb") as file:
            return ColumnMapping.from_json(file.read(MEGABYTE))
    except OSError as error:
        raise CommandError(f"--mapping {path} cannot be opened: {error.strerror}.") from error
