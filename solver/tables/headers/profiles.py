"""What a column seems to be, from the words in its header and the look of its values."""

import re
from collections.abc import Collection
from functools import cached_property

from solver.tables.report import BadCell
from solver.tables.schema import synonyms
from solver.tables.schema.headings import has_machine_word, machine_heading, mentions
from solver.tables.schema.languages import LONG_TABLE_ONLY
from solver.tables.schema.spelling import words
from solver.tables.schema.time_basis import parse_basis
from solver.tables.sheet import is_blank
from solver.tables.table import Table
from solver.tables.values.dates import parse_moment
from solver.tables.values.lists import split_list
from solver.tables.values.names import loose
from solver.tables.values.numbers import looks_like_time

SAMPLE_ROWS = 200
_MOSTLY = 0.8

# Besides its synonyms, words that hint at a field. They are good for a suggestion, but not for reading.
_HINTS = {
    "setup": (synonyms.SETUP, "prep preparation changeover rüst tr"),
    "wait": (synonyms.WAIT, "cooling drying curing"),
    "due": (synonyms.DUE, "promise promised required requested need ship entrega livraison consegna teslim"),
    "release": (synonyms.RELEASE, ""),
    "material_cost": (synonyms.MATERIAL_COST, ""),
    "time": (
        synonyms.TIME,
        "min hr hour minute sec secs cycle std smv ejecución exécution execução esecuzione "
        "lavorazione süresi dakika saat 分钟 分鐘 小时 小時",
    ),
    "quantity": (synonyms.QUANTITY, "units demand anzahl unidades piezas pezzi miktarı"),
    "operation": (synonyms.OPERATION, "stage activity phase ag pos position"),
    "machine": (
        synonyms.MACHINE,
        "line cell route routing location area workplace centre center asset processor dept department "
        "anlage linie ligne línea linha linea hat "
        "centro équipe equipo reparto atelier 产线 產線 生产线",
    ),
    "job": (
        synonyms.JOB,
        "lot batch product item article sku project ticket teil artikel produit producto "
        "produto prodotto articolo ürün lote lotto 产品 產品",
    ),
}
_VOCABULARY = {
    field: frozenset((*known, *words(more))) - {"is", "of", "ot"} for field, (known, more) in _HINTS.items()
}
_MEASURES = (
    frozenset((*synonyms.TIME, *synonyms.SETUP, *synonyms.QUANTITY, *words("min hr hour sec std 分钟 分鐘")))
    - LONG_TABLE_ONLY
    - {"processing"}
)
_NOT_THE_RUN = frozenset(
    words(
        "labor labour man operator queue move lead actual total idle down start end finish ist personal 人工"
    )
)
_ANY_MACHINE = re.compile(r"(?i)machin(e|ing)|maschinen?|机器|機器|机时")


class Profile:
    """The look of one column. `listed` are the names that the machines table has, if there is one."""

    def __init__(self, table: Table, position: int, listed: Collection[str] = ()) -> None:
        self.position, self.header, self._listed = position, str(table.header[position]), listed
        self.cells = [row[position] for row in table.rows[:SAMPLE_ROWS]]
        self.filled = [cell for cell in self.cells if not is_blank(cell)]
        self.distinct = len(set(self.filled))
        self.is_full = bool(self.filled) and len(self.filled) >= _MOSTLY * len(self.cells)
        self.has_numbers = any(map(looks_like_time, self.filled))
        self.is_numeric = self._mostly([all(map(looks_like_time, split_list(cell))) for cell in self.filled])
        self.is_whole = self._mostly([cell.isdecimal() for cell in self.filled])
        self.is_dates = not self.is_numeric and self._mostly(list(map(is_date, self.filled)))
        self.is_text = bool(self.filled) and not self.is_numeric and not self.is_dates

    @staticmethod
    def _mostly(verdicts: list[bool]) -> bool:
        return bool(verdicts) and sum(verdicts) >= _MOSTLY * len(verdicts)

    @cached_property
    def hints(self) -> list[str]:
        """The fields that the header hints at and the values allow, likeliest first."""
        named = [field for field, vocabulary in _VOCABULARY.items() if mentions(self.header, vocabulary)]
        if (basis := parse_basis(self.header)) and basis.unit:
            named = [field for field in named if field in ("setup", "wait")] + ["time"]
        if self.is_dates:
            return [field for field in named if field in ("due", "release")]
        if "machine" in named and any(len(split_list(cell)) > 2 or cell[0] == "[" for cell in self.filled):
            return ["machine"]
        if self.is_text:
            return [field for field in ("machine", "operation", "job") if field in named]
        return named

    @property
    def is_other_time(self) -> bool:
        """Such as labour or queue time."""
        return mentions(self.header, _NOT_THE_RUN)

    @property
    def measures_something(self) -> bool:
        """Whether the header names a measure, as "Std minutes" does, rather than a machine."""
        name = machine_heading(self.header)[0]
        name = name if _ANY_MACHINE.sub("", name) else self.header
        is_measure = mentions(name, _MEASURES)
        return is_measure and not has_machine_word(_ANY_MACHINE.sub("", name)) and not re.search(r"\d", name)

    @cached_property
    def holds_listed_machines(self) -> bool:
        listed = set(map(loose, self._listed))
        return self.is_text and self._mostly([loose(split_list(cell)[0]) in listed for cell in self.filled])

    @cached_property
    def holds_machine_names(self) -> bool:
        """Such as M1, CNC-2 or Lathe."""
        names = [split_list(cell)[0] for cell in self.filled]
        looks = [has_machine_word(name) or bool(re.fullmatch(r"(?i)(m|mc|wc)\W?\d+", name)) for name in names]
        return self.holds_listed_machines or (self.is_text and sum(looks) * 2 > len(looks))

    def by_job(self, job: "Profile") -> list[list[str]]:
        """The filled cells, job by job. A blank job continues the one above."""
        groups: dict[str, list[str]] = {}
        name = ""
        for own, cell in zip(job.cells, self.cells, strict=True):
            name = own or name
            groups.setdefault(name, []).extend([cell] if cell else [])
        return list(groups.values())

    def describes_jobs(self, job: "Profile") -> bool:
        """The same on all rows of a job, as a customer is and a machine is not."""
        groups = self.by_job(job)
        return len(groups) < len(self.cells) and all(len(set(group)) <= 1 for group in groups)


def is_date(text: str) -> bool:
    try:
        return parse_moment(text, lambda _: "day-first") is not None
    except BadCell:
        return True
