"""Files on their way to becoming the shop. Nothing here touches the current one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from dashboard.charts.machine_order import in_order_of_flow
from dashboard.wording.shop_summary import UNIT_NAMES
from dashboard.wording.text import format_variation, has_due_dates
from solver.decision.risk import DEFAULT_VARIATION
from solver.model.problems import Problem, ShopError, listing
from solver.tables.files.sources import Upload, uses_code_page
from solver.tables.headers.mapping import ColumnMapping, NeedsMapping
from solver.tables.questions import AmbiguousInput, Question, is_about_words
from solver.tables.reading import Reading, preview_mapping, read

WORDS = "Status and priority words"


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

    @cached_property
    def needs_code_page(self) -> bool:
        """Whether any text in the upload is not Unicode, so that its encoding is a matter of judgement."""
        return uses_code_page(self.files)

    def attempt(self) -> None:
        self.reading, self.problems = None, ()
        if self.to_map and not self.mapping:
            return
        try:
            self.reading = self._read()
            self.questions |= {question.option: question for question in self.reading.questions}
        except NeedsMapping as needs:
            self.to_map = needs
            self.problems = needs.problems if self.mapping else ()
        except ShopError as error:
            self._note(error)

    def _read(self) -> Reading:
        reading = read(
            self.files, mapping=self.mapping, saved_mappings=self.saved_mappings, answers=self.answers
        )
        return _with_variation(_in_the_files_unit(replace(reading, shop=in_order_of_flow(reading.shop))))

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

    def mapping_to_save(self) -> ColumnMapping | None:
        """With the answers that will hold for the next export. Those about words need no columns."""
        if self.mapping:
            return self.mapping.remembering(self.answers)
        words = {option: choice for option, choice in self.answers.items() if is_about_words(option)}
        earlier = next(
            (each for each in self.saved_mappings if each.name == WORDS and not each.columns), None
        )
        mapping = (earlier or ColumnMapping({}, name=WORDS)).remembering(words)
        return mapping if words and mapping.answers else None

    def _note(self, error: ShopError) -> None:
        self.problems = error.problems
        if isinstance(error, AmbiguousInput):
            self.questions |= {question.option: question for question in error.questions}


def _in_the_files_unit(reading: Reading) -> Reading:
    """An export that is all in minutes is edited in minutes. No time changes its length."""
    if reading.shop.time_unit != "h" or reading.file_unit in (None, "h"):
        return reading
    shop = replace(reading.shop, time_unit=reading.file_unit or "h")
    unit = UNIT_NAMES[shop.time_unit]
    notes = [note for note in reading.notes if not note.endswith(f"converted from {unit} to hours.")]
    return replace(
        reading, shop=shop, notes=(*notes, f"The run times are all in {unit}, so the shop is too.")
    )


def _with_variation(reading: Reading) -> Reading:
    """A shop with a start and due dates is a real one, whose times vary, unless its file says how much."""
    shop = reading.shop
    if reading.export.has_variation or not (shop.start and has_due_dates(shop)):
        return reading
    note = f"Times are taken to vary by {format_variation(DEFAULT_VARIATION)}. Change that on the Solve page."
    return replace(reading, shop=replace(shop, variation=DEFAULT_VARIATION), notes=(*reading.notes, note))


def parse_mappings(texts: Sequence[str]) -> list[ColumnMapping]:
    """One that can no longer be read is passed over: its file will simply ask to be mapped again."""
    mappings = []
    for text in texts:
        with suppress(ShopError):
            mappings.append(ColumnMapping.from_json(text))
    return mappings
