"""Tells a benchmark from a table, and one format from another. Collections use any suffix, or none."""

import re
from collections.abc import Callable
from contextlib import suppress

from solver.model.problems import Problem, ShopError, listing
from solver.model.shop import Shop
from solver.tables import limits
from solver.tables.files.benchmarks.job_shops import FjsplibReader, JobShopReader, is_or_library, is_taillard
from solver.tables.files.benchmarks.lines import Line, is_numbers, lines_of
from solver.tables.files.sources import Upload, text_of
from solver.tables.questions import Question
from solver.tables.report import BadCell, Report
from solver.tables.schema.headings import is_known

_HEAD_BYTES = 16_000
_LONGEST_PREFACE = 5
# The lines with which the collections begin each shop.
_HEADING = re.compile(r"instance (\S+)$|(?:nb|number) of jobs, ?(?:nb|number) of machines", re.IGNORECASE)
_RULE = re.compile(r"\+{3,}")


def benchmark_text(file: Upload) -> str | None:
    """The file's text, if it is a benchmark."""
    with suppress(BadCell):  # the reader of tables says what is wrong with it
        head = text_of(Upload(file.name, file.data[:_HEAD_BYTES]), "latin-1")[0]
        if _is_named_fjs(file.name) or _looks_like_one(head):
            return text_of(file, "latin-1")[0]
    return None


def _looks_like_one(head: str) -> bool:
    lines = lines_of(head)
    first = next((at for at, line in enumerate(lines) if is_numbers(line)), len(lines))
    numbers, preface = lines[first:], lines[:first]
    if len(numbers) < 2 or _has_table_header(head, numbers[0]):
        return False
    if not preface:
        return all(map(is_numbers, numbers[:3])) or _label(numbers[1]) in ("times", "machines")
    if any(_HEADING.match(_label(line)) or _RULE.match(line.words[0]) for line in preface):
        return True
    is_job_shop = is_or_library(numbers) or is_taillard(_only_numbers(numbers))
    return len(preface) <= _LONGEST_PREFACE and len(numbers[0].words) == 2 and is_job_shop


def _has_table_header(head: str, first: Line) -> bool:
    """A tab-separated table may be all numbers too, and its header may begin with #."""
    above = (
        "\n".join(re.split(r"\r\n?|\n", head)[: first.number - 1]).rstrip().rpartition("\n")[2].split("\t")
    )
    return len(above) > 2 and len(first.words) > 2 and sum(map(is_known, above)) > 1


def _label(line: Line) -> str:
    return " ".join(line.words).lower().rstrip(" :")


def _only_numbers(lines: list[Line]) -> list[Line]:
    return [line for line in lines if _label(line) not in ("times", "machines")]


def read_benchmark(text: str, source: str, report: Report) -> Shop:
    limits.require_within(max(text.count("\n"), text.count("\r")), limits.MAX_ROWS, "lines", source)
    lines = _chosen_shop(lines_of(text), source, report)
    first = next((at for at, line in enumerate(lines) if is_numbers(line)), 0)
    numbers = [line for line in lines[first:] if not _RULE.match(line.words[0])] or [Line(1, [""])]
    labels = [
        label for line in numbers if (label := _label(line)).startswith(("times", "machines", "process"))
    ]
    if any(label.startswith("processing times") for label in labels):
        message = "This is one of Taillard's flow shops or open shops, whose rules are not a job shop's."
        raise ShopError([Problem(message, "Give a job shop, or an operations table.", source=source)])
    if labels:
        return JobShopReader(source, report).taillard(
            _only_numbers(numbers), machines_first=labels[0] == "machines"
        )
    if _is_job_shop(numbers, source, report):
        return _read_job_shop(numbers, source, report)
    return _read_fjsplib(lines if first and _is_named_fjs(source) else numbers, source, report)


def _is_named_fjs(name: str) -> bool:
    return name.lower().endswith(".fjs")


def _read_fjsplib(lines: list[Line], source: str, report: Report) -> Shop:
    return FjsplibReader(source, report).read(lines)


def _read_job_shop(lines: list[Line], source: str, report: Report) -> Shop:
    reader = JobShopReader(source, report)
    return reader.or_library(lines) if is_or_library(lines) else reader.taillard(lines, machines_first=False)


def _is_job_shop(lines: list[Line], source: str, report: Report) -> bool:
    """The format in which the file is sound wins. A damaged one goes by its name, or else by its looks."""

    def is_sound(read: Callable[[list[Line], str, Report], Shop]) -> bool:
        with suppress(ShopError):
            return bool(read(lines, source, Report()))
        return False

    if not (is_or_library(lines) or is_taillard(lines)):
        return False
    as_job_shop, as_fjsplib = is_sound(_read_job_shop), is_sound(_read_fjsplib)
    if as_job_shop != as_fjsplib:
        return as_job_shop
    return not _is_named_fjs(source) and not (as_fjsplib and _says_fjsplib(lines, source, report))


def _says_fjsplib(lines: list[Line], source: str, report: Report) -> bool:
    """A tiny file can be sound in two formats. Only FJSPLIB has a third number in its first line."""
    answer = "fjsplib" if len(lines[0].words) == 3 else report.answers.get("format")
    if answer not in ("fjsplib", "or-library"):
        labels = ("FJSPLIB: a count of operations, then each one's machines", "OR-Library: machine, time")
        report.add(
            Problem(
                "This could be an FJSPLIB or an OR-Library file.", "For FJSPLIB, name it .fjs.", source=source
            ),
            Question("format", "How is each job's line laid out?", ("fjsplib", "or-library"), labels),
        )
        report.stop_on_errors()
    return answer == "fjsplib"


def _chosen_shop(lines: list[Line], source: str, report: Report) -> list[Line]:
    """The lines of one shop, where a file holds a collection. Taillard's have numbers for names."""
    starts = {at: found for at, line in enumerate(lines) if (found := _HEADING.match(_label(line)))}
    shops = {
        found[1] or str(number): lines[start + 1 : end]
        for number, ((start, found), end) in enumerate(
            zip(starts.items(), [*starts, len(lines)][1:], strict=True), 1
        )
        if any(map(is_numbers, lines[start:end]))
    }
    if len(shops) < 2:
        return next(iter(shops.values()), lines)
    if (name := report.answers.get("instance", "").lower()) not in shops:
        message = f"This file holds {len(shops)} shops: {listing(list(shops))}."
        report.add(
            Problem(message, "Choose one, or save it as a file of its own.", source=source),
            Question("instance", "Which shop do you want?", tuple(shops), tuple(shops)),
        )
        report.stop_on_errors()
    report.note(f"{source}: shop {name} of its {len(shops)}.")
    return shops[name]
