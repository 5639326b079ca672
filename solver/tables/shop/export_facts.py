"""What an export said that a Shop does not hold. Updating a shop from it needs these."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class ExportFacts:
    """Operations are given as pairs of job and label.

    `finished` and `cancelled` jobs are not in the shop. Nor are the `left_out` operations of open jobs:
    those "cancelled", and those "done" before an earlier step. The progress rows of `assumed_machines` name
    a machine that the export did not. `columns` has our keys for the columns of each table that was there.
    `priorities` has the weight that each priority word was given, if they were mapped. The `unrouted` jobs
    took their operations from the known shop.
    """

    finished: tuple[str, ...] = ()
    cancelled: tuple[str, ...] = ()
    left_out: Mapping[tuple[str, str], str] = field(default_factory=dict)
    assumed_machines: frozenset[tuple[str, str]] = frozenset()
    columns: Mapping[str, frozenset[str]] = field(default_factory=dict)
    priorities: Mapping[str, float] = field(default_factory=dict)
    unrouted: frozenset[str] = frozenset()
