"""Whatever happens to a file, the reader gives a possible shop or its own error."""

import random
import re

import pytest

from solver.model.checks.shop_checks import require_possible
from solver.model.problems import ShopError
from solver.tables.files.sources import Upload
from solver.tables.headers.mapping import NeedsMapping
from solver.tables.reading import read
from solver.tables.writing.safe_output import csv_bytes
from solver.tables.writing.shop_files import shop_workbook
from solver.tables.writing.shop_tables import shop_to_tables
from tests.shops import random_shop
from tests.tables.examples import unzipped, zipped
from tests.tables.headers.test_mappings import EXPORTS

JUNK = [
    "9" * 400, "", "-", "0", "-1", "1e999", "nan", "1,250", "1.250", "²", "٣", "1:", "99:99",
    "03/04/2027", "9999-12-31 24:00", "0001-01-01", "46400", "#REF!", '"', "\u0000", ",", ";", "\n", "\r",
    "Total", "rate", "job", "time", "machine", "min", "M1, M2", "M1/", "J1", "()", "=", "车", "<", "&",
    "none", "done", "XFD9999999",
]  # fmt: skip


def mangle(rng, data):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        pieces = re.split(rb'([,;\n <>"])', data)
        lines = data.split(b"\n")
        match rng.randrange(9):
            case 0:
                data = data[:at]
            case 1:
                data = data[:at] + rng.randbytes(2) + data[at + 2 :]
            case 2:
                lines.insert(rng.randrange(len(lines)), lines.pop(rng.randrange(len(lines))))
                data = b"\n".join(lines)
            case 3:
                data = data[:at] + data[at + rng.randrange(30) :]
            case _:
                pieces[rng.randrange(0, len(pieces), 2)] = rng.choice(JUNK).encode()
                data = b"".join(pieces)
    return data


def with_one_mangled(rng, files):
    victim = rng.choice(sorted(files))
    return {**files, victim: mangle(rng, files[victim])}


def mangled_inputs(seed):
    rng, shop = random.Random(seed), random_shop(seed, jobs=3)
    tables = shop_to_tables(shop, ("wide", "long")[seed % 2])
    files = {f"{kind}.csv": csv_bytes(frame, for_excel=False) for kind, frame in tables.items()}
    book = shop_workbook(shop)
    for _ in range(6):
        yield with_one_mangled(rng, files)
        yield {"shop.csv": mangle(rng, files["operations.csv"])}
        yield {"export.csv": mangle(rng, rng.choice(list(EXPORTS.values())).encode())}
        yield {"shop.fjs": mangle(rng, b"2 2 1.5\n2 2 1 3 2 4 1 2 5\n1 1 1 6\n")}
        yield {"shop.txt": mangle(rng, b"+++\ninstance a\n2 3\n0 3 1 2 2 4\n1 5 2 3 0 6\n")}
        yield {"shop.txt": mangle(rng, b"2 3\nTimes\n3 2 4\n5 3 6\nMachines\n1 2 3\n2 3 1\n")}
        yield {"shop.xlsx": zipped(with_one_mangled(rng, unzipped(book)))}
    yield {"shop.xlsx": mangle(rng, book)}
    yield {"shop.zip": mangle(rng, zipped(files))}


def shop_or_error(uploads, mapping=None):
    try:
        return read(uploads, mapping=mapping).shop
    except NeedsMapping as request:
        return request if mapping else shop_or_error(uploads, request.suggestion)
    except ShopError as error:
        return error


@pytest.mark.parametrize("seed", range(20))
def test_a_mangled_file_gives_a_shop_or_our_own_error(seed):
    for files in mangled_inputs(seed):
        outcome = shop_or_error([Upload(name, data) for name, data in files.items()])
        if isinstance(outcome, ShopError):
            assert outcome.problems
            assert all(problem.message and problem.fix for problem in outcome.problems)
        else:
            assert require_possible(outcome).operations
