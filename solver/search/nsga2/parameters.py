"""Settings of the paper's algorithm."""

from dataclasses import dataclass, fields

LARGEST_POPULATION = 10_000


@dataclass(frozen=True, kw_only=True)
class Nsga2Parameters:
    """The settings of NSGA-II, by default those of Zhang et al. (2010), who give no `preference_chance`."""

    population: int = 100
    ipox_rate: float = 0.45
    mpx_rate: float = 0.45
    insert_rate: float = 0.02
    machine_mutation_rate: float = 0.02
    faster_machine_chance: float = 0.8
    survival_share: float = 0.9
    preference_chance: float = 0.5

    def __post_init__(self) -> None:
        if not (isinstance(self.population, int) and 2 <= self.population <= LARGEST_POPULATION):
            raise ValueError(f"population must be a whole number from 2 to {LARGEST_POPULATION:,}.")
        for field in fields(self):
            if field.name != "population" and not 0 <= getattr(self, field.name) <= 1:
                raise ValueError(f"{field.name} must be from 0 to 1, not {getattr(self, field.name)}.")
