"""Run the suites one after another and print their tables."""

import argparse
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.suites import (
    decoding,
    first_solve,
    floor,
    fronts,
    large_shops,
    makespan,
    over_time,
    pages,
    public_shops,
    recommended,
    replanning,
    resources,
    risk,
)
from solver.search.budget import available_cores
from solver.search.solve import warm_up

SUITES = {
    suite.__name__: suite
    for suite in (
        floor.floor,
        recommended.recommended,
        recommended.plants,
        replanning.replanning,
        public_shops.tardiness,
        public_shops.changeovers,
        public_shops.assemblies,
        public_shops.operators,
        fronts.mould,
        fronts.kacem,
        fronts.brandimarte_fronts,
        fronts.calendars,
        makespan.brandimarte,
        makespan.dauzere,
        makespan.behnke,
        large_shops.shops,
        over_time.over_time,
        risk.replays,
        risk.varied,
        resources.paper,
        decoding.decoding,
        resources.threads,
        resources.footprint,
        first_solve.first_solve,
        first_solve.first_launch,
        resources.reading,
        pages.pages,
    )
}


def main() -> None:
    """Read the command line."""
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder described in docs/benchmarks.md")
    parser.add_argument(
        "--suites", nargs="+", choices=SUITES, default=list(SUITES), metavar="NAME", help=", ".join(SUITES)
    )
    parser.add_argument("--seeds", type=int, default=3, help="runs behind each median (default 3)")
    parser.add_argument(
        "--peer-seeds", type=int, default=3, help="the same for the slow peers; 0 leaves them out"
    )
    parser.add_argument("--threads", type=int, default=available_cores(), help="for every search alike")
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies every time limit")
    parser.add_argument("--plot", type=Path, metavar="PNG", help="where over_time draws its curves")
    given = parser.parse_args()
    if not (given.data / "fjsp").is_dir():
        parser.error(f"{given.data} has no fjsp folder; docs/benchmarks.md lists what it must hold")
    warm_up()
    bench = Bench(
        given.data,
        range(1, given.seeds + 1),
        range(1, given.peer_seeds + 1),
        given.threads,
        given.scale,
        given.plot,
    )
    for name in given.suites:
        SUITES[name](bench)


if __name__ == "__main__":
    main()
