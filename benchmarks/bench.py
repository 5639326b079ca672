"""What every suite shares: the data, the protocol and the way tables are printed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solver import Plan, Result, Shop, read_shop, solve, verify
from solver.model.plans.measure import make_plan
from solver.model.shop import ROLES

SAMPLES = Path(__file__).parents[1] / "sample_data"
Values = NDArray[np.float64]


@dataclass(frozen=True)
class Bench:
    """`scale` multiplies every time limit, for a quick look."""

    data: Path
    seeds: range
    peer_seeds: range
    threads: int
    scale: float
    plot: Path | None = None

    def instances(self, family: str) -> dict[str, Shop]:
        """A family of `.fjs` files by name."""
        return {path.stem: read_shop(path) for path in sorted((self.data / "fjsp" / family).glob("*.fjs"))}

    def shop(self, name: str) -> Shop:
        """One of the synthetic shops."""
        return read_shop(self.data / "shops" / name)

    def plant(self, name: str) -> tuple[Shop, Plan]:
        """One of the invented plants, and the schedule that proves that no order need be late."""
        shop = read_shop(self.data / "plants" / name)
        rows = pd.read_csv(self.data / "plants" / f"{name}_on_time.csv", dtype={"operation": str})
        rows = rows.set_index(["job", "operation"]).loc[list(shop.operation_index)]
        crew = {role: rows[role].map(shop.resource_index).fillna(-1) for role in ROLES if role in rows}
        crew |= {"setup_end": (rows["setup_end"] * shop.unit_seconds).round()} if crew else {}
        times = ((rows[column] * shop.unit_seconds).round() for column in ("setup_start", "start", "end"))
        return shop, verified(make_plan(shop, rows["machine"].map(shop.machine_index), *times, **crew))

    def table(self, name: str) -> pd.DataFrame:
        """A CSV file of reference values."""
        return pd.read_csv(self.data / name)

    def time_given(self, seconds: float) -> str:
        """For a table's title."""
        return f"{seconds * self.scale:.3g} s"

    def solve(self, shop: Shop, seconds: float, seed: int, **options: Any) -> Result:
        """Shopfront, which verifies every plan that it returns."""
        return solve(shop, time_limit=seconds * self.scale, seed=seed, threads=self.threads, **options)


def on_exact_times(sample: str) -> Shop:
    """One of the samples, without its variation."""
    return replace(read_shop(SAMPLES / sample), variation=0.0)


def values_of(plans: Iterable[Plan]) -> Values:
    """A row of six values for each plan."""
    return np.array([plan.objectives for plan in plans]).reshape(-1, 6)


def verified(plan: Plan) -> Plan:
    """A peer's plan, held to the same rules as ours."""
    if faults := verify(plan):
        raise AssertionError(faults[0])
    return plan


def covered(points: Values, by: Values) -> NDArray[np.bool_]:
    """For each point, whether some row of `by` is no worse in every column."""
    return np.array([(by <= point + 1e-9).all(axis=1).any() for point in points])


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(_cell, row))} |", flush=True)


def _cell(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return "no schedule" if value == np.inf else f"{value:,.7g}"
