"""The sample shops, and the other files that ship beside the code."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from solver.model.shop import Shop
from solver.tables.reading import read_shop


class Sample(NamedTuple):
    """A sample shop's entry in the menu."""

    title: str
    description: str


SAMPLES = {
    "mould_shop": Sample("Mould shop", "10 orders on 8 machines, round the clock. From Zhang et al. (2010)."),
    "machine_shop": Sample(
        "Machine shop",
        "Invented: 40 orders on 12 machines, with shifts, a holiday, changeovers and work in progress.",
    ),
    "pump_shop": Sample(
        "Pump shop",
        "Invented: 25 orders for 6 parts, with assemblies, two setters, fitters and fixtures.",
    ),
}


def bundled_path(path: str) -> Path:
    """Find "sample_data" or ".streamlit/config.toml", which a wheel carries inside this package."""
    package = Path(__file__).resolve().parent
    packed = package / "_bundled" / path.removeprefix(".streamlit/")
    return packed if packed.exists() else package.parent / path


@cache
def load_sample(key: str) -> Shop:
    """The shop for one of `SAMPLES`."""
    return read_shop(bundled_path("sample_data") / key)


def is_sample(shop: Shop) -> bool:
    """Whether the shop is a dated sample, perhaps edited: it has one's start and machines."""
    samples = map(load_sample, SAMPLES)
    return any(
        shop.start == each.start and each.machine_index.keys() <= shop.machine_index.keys()
        for each in samples
    )
