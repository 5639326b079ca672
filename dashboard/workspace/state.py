"""Everything in a scenario at one moment. A stored format: new fields need a default."""

from collections.abc import Callable
from datetime import datetime
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, json
from msgspec.structs import replace

from dashboard.workspace.parts import Draft, Part, SavedPlan, SavedRun
from dashboard.workspace.settings import MeasureName, SolveSettings
from solver.decision.scoring import MOVE_WEIGHT, ScaleName

ANSWERS_TABLE = "answers"  # beside the tables of `last_export`: the answers that it was read with

_Six = Meta(min_length=6, max_length=6)
_Judgement = Annotated[float, Meta(gt=0)]


class Priorities(Struct, frozen=True):
    """The pairwise comparisons, how weights are drawn from them, and the scale that they apply to.

    With no `scale`, a stored run keeps the one that it was scored on, and a new run takes the shop's.
    `move_weight` says how much it matters to keep to a baseline, where the objectives add up to 1.
    """

    comparisons: Annotated[tuple[Annotated[tuple[_Judgement, ...], _Six], ...], _Six]
    method: Literal["column-mean", "eigenvector"] = "column-mean"
    scale: ScaleName | None = None
    move_weight: Annotated[float, Meta(ge=0, le=1000)] = MOVE_WEIGHT


class Adjustment(Struct, frozen=True):
    """The plan after one move by hand."""

    plan: SavedPlan
    description: str


class Choice(Struct, frozen=True):
    """A position in the run's plans (none follows the recommendation), and the moves made since."""

    index: Annotated[int, Meta(ge=0)] | None = None
    adjustments: tuple[Adjustment, ...] = ()


class Issue(Struct, frozen=True):
    """The plan that the floor was given, with the number and the time that its lists carry."""

    plan: SavedPlan
    number: Annotated[int, Meta(ge=1, le=10**9)]
    time: Annotated[datetime, Meta(tz=False)]


class State(Struct, frozen=True):
    """All that a scenario holds at one moment.

    `previous` is the plan on show before `run`. `mishap` says why the last search did not finish.
    `last_export` is the last file as it was read, by which an update tells the planner's edits from its own.
    `variation` is the shop's. It is kept only here, so the draft's settings never have that key.
    `closed_orders` are the latest that updates removed, by which an old export is known.
    `copied_from` is the scenario of this workspace that this one began as a copy of."""

    draft: Draft
    priorities: Priorities
    settings: SolveSettings = SolveSettings()
    run: SavedRun | None = None
    previous: SavedPlan | None = None
    choice: Choice = Choice()
    limits: tuple[tuple[MeasureName, float, float], ...] = ()
    mishap: str = ""
    issued: Issue | None = None
    last_export: Draft | None = None
    variation: Annotated[float, Meta(ge=0, le=10)] = 0.2
    closed_orders: tuple[str, ...] = ()
    copied_from: int | None = None

    @property
    def parts(self) -> list[Part]:
        parts = [self.draft, self.run, self.previous, *(move.plan for move in self.choice.adjustments)]
        parts += [self.issued.plan if self.issued else None, self.last_export]
        return [part for part in dict.fromkeys(parts) if part is not None]

    def with_changes(self, changes: dict[str, Any]) -> "State":
        return replace(self, **changes)


def run_changes(run: SavedRun | None, previous: SavedPlan | None = None) -> dict[str, Any]:
    """What a new run replaces. A focused run keeps its upper limits as the brush."""
    limits = tuple((name, 0.0, high) for name, high in run.run.limits) if run else ()
    return {"run": run, "previous": previous, "choice": Choice(), "limits": limits, "mishap": ""}


def state_to_json(state: State) -> str:
    """Parts appear as their digests."""
    return json.encode(state, enc_hook=lambda part: part.digest).decode()


def state_from_json(text: str | bytes, read_part: Callable[[str], bytes]) -> State:
    """`read_part` gives the bytes for a digest. Raises ValueError if anything does not fit."""

    def find(kind: type[Part], digest: Any) -> Part:
        part = kind.in_memory(str(digest)) or kind.from_bytes(read_part(str(digest)))
        if part.digest != digest:
            raise ValueError("a part does not match its checksum")
        return part

    return json.decode(text, type=State, dec_hook=find)


def check_state_json(text: str) -> None:
    """Raises ValueError unless the text has a state's shape. Its parts are not looked at."""
    json.decode(text, type=State, dec_hook=lambda kind, _: kind(b""))
