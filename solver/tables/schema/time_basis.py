"""What a bare number in a column of run times means: "min/pc", "h/100", "pcs/h" or "fixed hours"."""

import re
from functools import lru_cache

from solver.model.shop import HOUR
from solver.tables.schema.spelling import squeeze, words, words_of
from solver.tables.schema.vocabulary import UNIT_SECONDS
from solver.tables.table import TimeBasis

_PER = frozenset(words("per pro par por je p a an al all alla"))
_PIECE = frozenset(
    words("pc pce piece unit part item ea each st stk stck stück teil pièce pieza pza peça pç pezzo pz adet")
    + words("unité unidad unidade un ud und parça 件 个 個 只 套 台")
)
_PIECES = frozenset(
    words("pcs pces pieces units parts items sheets bottles cases qty quantity output throughput capacity")
    + words("speed production teile menge leistung pièces unités cadence piezas pzas unidades uds peças pçs")
    + words("pezzi 产量 產量 产能 產能 件数 件數")
)
_LOT = frozenset(words("lot batch job order op operation los charge auftrag lote lotto parti 批"))
_FIXED = frozenset(words("fixed fix flat 固定"))
_HOURLY = frozenset(
    words("uph pph hourlyoutput hourlycapacity cadencehoraire stundenleistung saatliküretim")
    + words("小时产量 小時產量 小时产能 小時產能 时产量 時產量")
)
_LONGEST = 80


@lru_cache(maxsize=4096)
def parse_basis(text: str) -> TimeBasis | None:
    """None unless the text says what the time is for, as a unit alone does not."""
    if len(text) > _LONGEST:
        return None
    tokens = _tokens(text)
    if squeeze(text) in _HOURLY or not _HOURLY.isdisjoint(tokens):
        return TimeBasis(HOUR, is_rate=True)
    for at, token in enumerate(tokens[:-1]):
        if token in _PER and (basis := _ratio(tokens[:at], tokens[at + 1 :])):
            return basis
    if len(tokens) > 1 and tokens[-2] in _PIECES and tokens[-1] in ("h", "hr", "hour") and "(" not in text:
        return TimeBasis(HOUR, is_rate=True)
    if tokens and tokens[0] in _FIXED and all(token in UNIT_SECONDS for token in tokens[1:]):
        return TimeBasis(unit_among(tokens), "lot")
    return None


def _tokens(text: str) -> list[str]:
    text = re.sub(r"每(小时|小時|分钟|分鐘)(.+)", r"\2/\1", text)
    text = re.sub(r"(?i)(?<=. )hourly", "/h", text)
    text = re.sub(r"(?i)(pcs|pieces|parts|units)per(?=[a-z])", r"\1/", text)
    text = re.sub(r"(?i)^fixed", "fixed ", re.sub(r"(?<=\d)[.,' ](?=000)", "", text))
    return words_of(re.sub("[/／每]", " per ", text))


def _ratio(above: list[str], below: list[str]) -> TimeBasis | None:
    below = below[1:] if below[0] in ("l", "1") and len(below) > 1 else below  # "à l'heure", "per 1 pc"
    if below[0].isdecimal() or below[0] in _PIECE or below[0] in _PIECES:
        pieces = int(below[0]) if below[0].isdecimal() else 1
        is_count = pieces > 0 and not (below[0].isdecimal() and below[1:2] and below[1] in UNIT_SECONDS)
        return TimeBasis(unit_among(above + below), pieces=pieces) if is_count else None
    if below[0] in _LOT:
        return TimeBasis(unit_among(above + below), "lot")
    unit = UNIT_SECONDS.get(below[0], 0)
    # A day's or a shift's output does not say how many hours are worked in it.
    if 0 < unit <= HOUR and above and _counts_pieces(above):
        return TimeBasis(unit, is_rate=True)
    return None


def _counts_pieces(above: list[str]) -> bool:
    """In "Time per piece/min" and "Production time/min" the minutes are a unit, and make no rate."""
    if above[-1] in _PIECE:
        return _PER.isdisjoint(above) and not {"time", "zeit", "temps", "tiempo", "tempo"} & set(above)
    return above[-1] in _PIECES or above[-2:] in (["run", "rate"], ["production", "rate"])


def unit_among(tokens: list[str]) -> int | None:
    """ "Std" is an hour in German, but in "Std min" it is "standard"."""
    units = [UNIT_SECONDS[token] for token in sorted(tokens, key="std".__eq__) if token in UNIT_SECONDS]
    return units[0] if units else None
