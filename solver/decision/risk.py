"""How likely a plan is to keep its promises when run times vary."""

from dataclasses import dataclass
from functools import cached_property

from solver.model.shop import MOST_VARIATION

DEFAULT_VARIATION = 0.2
DEFAULT_RUNS = 1000
REPLANNED_RUNS = 250  # behind the figures by which plans are ranked, and those on the pages
SAFE_CHANCE = 0.9  # an order with less is at risk


def check_variation(variation: float) -> None:
    """Raises `ValueError` if it makes no sense."""
    if not 0 <= variation <= MOST_VARIATION:
        raise ValueError(
            f"variation must be a share from 0 to {MOST_VARIATION:g}, such as 0.2, not {variation}."
        )


@dataclass(frozen=True, slots=True)
class JobRisk:
    """One job's completion: as `planned`, and as half and nine tenths of the replays have it at the latest.

    Times are seconds after time 0. With no `due` date there is no `on_time_chance`. `cause` names the machine
    or resource that takes most of the time leading up to its late finishes, if any does.
    """

    job: str
    due: int | None
    planned: int
    p50: int
    p90: int
    on_time_chance: float | None
    cause: str = ""

    @property
    def is_at_risk(self) -> bool:
        """Whether it is on time less than nine times in ten."""
        return self.on_time_chance is not None and self.on_time_chance < SAFE_CHANCE


@dataclass(frozen=True)
class Risk:
    """What `runs` replays of a plan came to. `jobs` follows the shop's."""

    jobs: tuple[JobRisk, ...]
    variation: float
    runs: int
    replanned: bool = False

    @cached_property
    def expected_late(self) -> float:
        """The mean number of late jobs in a replay."""
        return sum((1 - job.on_time_chance for job in self.jobs if job.on_time_chance is not None), 0.0)

    @property
    def at_risk(self) -> tuple[JobRisk, ...]:
        """The jobs that are on time less than nine times in ten, the least likely first."""
        return tuple(
            sorted((job for job in self.jobs if job.is_at_risk), key=lambda job: job.on_time_chance or 0)
        )
