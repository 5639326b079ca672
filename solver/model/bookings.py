"""Keeping count of when resources are taken."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from solver.model.shop import Shop

Hold = tuple[int, int, int]  # a resource, from when, and until when


class Taken(NamedTuple):
    """A span in which an operation holds a resource."""

    start: int
    end: int
    operation: int


class ResourceBook:
    """The spans in which each resource is held. What is over by `now` cannot clash, and is left out."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.taken: dict[int, list[Taken]] = defaultdict(list)

    def copy(self) -> "ResourceBook":
        """One that can be changed on its own."""
        other = ResourceBook(self.shop)
        other.taken.update((resource, spans.copy()) for resource, spans in self.taken.items())
        return other

    def add(self, operation: int, holds: Iterable[Hold]) -> None:
        """Book without asking whether there is room."""
        for resource, start, end in holds:
            if end > self.shop.now:
                self.taken[resource].append(Taken(max(start, self.shop.now), end, operation))

    def remove(self, operation: int, resources: Iterable[int]) -> None:
        """Free what the operation holds of these."""
        for resource in resources:
            self.taken[resource] = [span for span in self.taken[resource] if span.operation != operation]

    def in_the_way(self, operation: int, holds: Iterable[Hold]) -> tuple[int, list[Taken]] | None:
        """A resource that has no room for its hold, with the other operations' spans that fill it."""
        for resource, start, end in holds:
            start = max(start, self.shop.now)
            near = [
                t
                for t in self.taken[resource]
                if t.start < end and t.end > start and t.operation != operation
            ]
            for moment in sorted({max(span.start, start) for span in near if start < end}):
                busy = [span for span in near if span.start <= moment < span.end]
                if len(busy) >= self.shop.resources[resource].count:
                    return resource, busy
        return None
