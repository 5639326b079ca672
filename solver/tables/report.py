"""Everything that one reading has to say: how it read, what is wrong, and what it must ask."""

from dataclasses import dataclass, field

from solver.model.problems import Problem, ShopError
from solver.model.problems import listing as listing
from solver.tables.limits import MAX_PROBLEMS
from solver.tables.questions import AmbiguousInput, Question


class BadCell(Exception):
    """A value cannot be read. The caller knows where it stands and makes a Problem of it."""

    def __init__(self, message: str, fix: str = "", question: Question | None = None) -> None:
        super().__init__(message)
        self.message, self.fix, self.question = message, fix, question


@dataclass
class Report:
    """Collects notes, problems and questions, each once and in the order found."""

    answers: dict[str, str] = field(default_factory=dict)
    notes: dict[str, None] = field(default_factory=dict)
    warnings: dict[Problem, None] = field(default_factory=dict)
    errors: dict[Problem, None] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    offers: dict[str, Question] = field(default_factory=dict)
    _topics: set[object] = field(default_factory=set)

    def is_new(self, *topic: object) -> bool:
        """True the first time, so that one example speaks for a whole column."""
        known = topic in self._topics
        self._topics.add(topic)
        return not known

    def answer_about(self, topic: str, word: str) -> str:
        """The answer to "topic:word", in whatever case and spacing the word was given."""
        wanted = f"{topic}:{word}".casefold().split()
        return next(
            (a for option, a in reversed(self.answers.items()) if option.casefold().split() == wanted), ""
        )

    def note(self, text: str) -> None:
        if len(self.notes) < MAX_PROBLEMS:
            self.notes[text] = None

    def add(self, problem: Problem, question: Question | None = None) -> None:
        """An error's question must be answered; a warning's is only offered."""
        if question:
            (self.offers if problem.severity == "warning" else self.questions).setdefault(
                question.option, question
            )
        if problem.severity == "warning":
            if len(self.warnings) < MAX_PROBLEMS:
                self.warnings[problem] = None
            return
        self.errors[problem] = None
        if len(self.errors) == MAX_PROBLEMS:
            last = Problem(f"Reading stopped after {MAX_PROBLEMS:,} problems.", "Mend these and try again.")
            self.errors[last] = None
            self.stop_on_errors()

    def stop_on_errors(self) -> None:
        """Raise with every error so far, table by table and row by row."""
        if not self.errors:
            return
        tables = {
            name: rank for rank, name in enumerate(dict.fromkeys((e.source, e.table) for e in self.errors))
        }
        errors = sorted(self.errors, key=lambda error: (tables[error.source, error.table], error.rows))
        raise AmbiguousInput(errors, self.questions.values()) if self.questions else ShopError(errors)
