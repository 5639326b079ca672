"""Files on their way to becoming the shop. Nothing here touches the current one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from solver.model.problems import Problem, ShopError
from solver.tables.headers.mapping import ColumnMapping, NeedsMapping
from solver.tables.questions import AmbiguousInput, Question
from solver.tables.reading import Reading, Upload, preview_mapping, read
from solver.tables.report import listing


@dataclass
class Import:
    """An upload that is being read.

    After `attempt`, either `reading` is set, or `problems`, or a mapping waits to be confirmed.
    """

    key: str
    files: Sequence[Upload]
    saved_mappings: Sequence[ColumnMapping] = ()
    questions: dict[str, Question] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)
    to_map: NeedsMapping | None = None
    mapping: ColumnMapping | None = None
    reading: Reading | None = None
    problems: tuple[Problem, ...] = ()

    @property
    def name(self) -> str:
        return listing([file.name for file in self.files], most=3)

    @property
    def has_open_questions(self) -> bool:
        return not all(map(self.answers.get, self.questions))

    def attempt(self) -> None:
        self.reading, self.problems = None, ()
        if self.to_map and not self.mapping:
            return
        try:
            self.reading = read(
                self.files, mapping=self.mapping, saved_mappings=self.saved_mappings, answers=self.answers
            )
            self.questions |= {question.option: question for question in self.reading.questions}
        except NeedsMapping as needs:
            self.to_map = needs
            self.problems = needs.problems if self.mapping else ()
        except ShopError as error:
            self._note(error)

    def answer(self, option: str, choice: str | None) -> None:
        self.answers[option] = choice or ""
        if option == "encoding" and self.to_map:
            self.to_map = self.mapping = None  # the headers were read in the other encoding
        self.attempt()

    def map_columns(self) -> None:
        """Ask for a mapping although the reader has not."""
        self.reading, self.problems = None, ()
        try:
            self.to_map = preview_mapping(self.files, self.answers)
        except ShopError as error:
            self._note(error)

    def use_mapping(self, mapping: ColumnMapping | None) -> None:
        self.mapping = mapping
        self.attempt()

    def _note(self, error: ShopError) -> None:
        self.problems = error.problems
        if isinstance(error, AmbiguousInput):
            self.questions |= {question.option: question for question in error.questions}


def parse_mappings(texts: Sequence[str]) -> list[ColumnMapping]:
    """One that can no longer be read is passed over: its file will simply ask to be mapped again."""
    mappings = []
    for text in texts:
        with suppress(ShopError):
            mappings.append(ColumnMapping.from_json(text))
    return mappings
