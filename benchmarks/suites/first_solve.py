"""How long the first solve after installing waits for the compiler."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator

from benchmarks.bench import SAMPLES, Bench, print_table

PROGRAM = """
import sys, time, solver
shop, began = solver.read_shop(sys.argv[1]), time.perf_counter()
solver.solve(shop, generations=1, max_plans=1)
print(time.perf_counter() - began)
"""


def first_solve(bench: Bench) -> None:
    """One generation in a new process, with an empty cache and then a full one."""

    def rows() -> Iterator[list[object]]:
        for shop in (SAMPLES / "machine_shop", SAMPLES / "mould_shop", bench.data / "tardiness" / "la02_f13"):
            with tempfile.TemporaryDirectory() as cache:
                command, settings = (
                    [sys.executable, "-c", PROGRAM, str(shop)],
                    os.environ | {"NUMBA_CACHE_DIR": cache},
                )
                yield [
                    shop.name,
                    *(round(float(subprocess.check_output(command, env=settings)), 1) for _ in range(2)),
                ]

    print_table("Seconds to a first result", ["shop", "first solve", "in a later process"], rows())
