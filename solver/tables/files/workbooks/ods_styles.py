"""An OpenDocument spreadsheet's styles, put into Excel's format codes."""

import re
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element

from solver.tables.files.workbooks.number_formats import EPOCH_1900, Shower, shower

OFFICE, TABLE, TEXT, STYLE, NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_DEEPEST_PARENT = 20
_CONDITION = re.compile(r"value\(\) ?([<>=]+ ?-?[\d.]+)")
_MOMENT = re.compile(r"(\[[<>=][^\]]*\])?(yyyy|yyyy h|h|\[h\])(;|$)")


class Styles:
    """The cell styles of a document by name, and the styles that hide a sheet."""

    def __init__(self) -> None:
        self.hidden_tables: set[str] = set()
        self._cells: dict[str, Element] = {}
        self._formats: dict[str, Element] = {}
        self._codes: dict[str, str] = {}

    def add(self, root: Element) -> None:
        for element in root.iter():
            name = element.get(f"{STYLE}name", "")
            if element.tag.startswith(NUMBER) and name:
                self._formats[name] = element
            elif element.get(f"{STYLE}family") == "table-cell":
                self._cells[name] = element
            elif any(child.get(f"{TABLE}display") == "false" for child in element):
                self.hidden_tables.add(name)

    def number_shower(self, style: str) -> Shower:
        return _shower(self._code(style))

    def moment_shower(self, style: str) -> Shower:
        code = self._code(style)
        return _shower(code if _MOMENT.match(code) else "yyyy")

    def clock_shower(self) -> Shower:
        return _shower("[h]")

    def _code(self, style: str) -> str:
        if style not in self._codes:
            data_style = self._data_style(style)
            self._codes[style] = "General" if data_style is None else ";".join(self._sections(data_style))
        return self._codes[style]

    def _sections(self, data_style: Element) -> Iterator[str]:
        """Each condition names the style for where it holds. The style's own code is for the rest."""
        for section in data_style.findall(f"{STYLE}map"):
            if (applied := self._formats.get(section.get(f"{STYLE}apply-style-name", ""))) is not None:
                condition = _CONDITION.fullmatch(section.get(f"{STYLE}condition", "").replace("!=", "<>"))
                yield (f"[{condition[1]}]" if condition else "") + _format_code(applied)
        yield _format_code(data_style)

    def _data_style(self, style: str) -> Element | None:
        for _ in range(_DEEPEST_PARENT):
            if (element := self._cells.get(style)) is None:
                break
            if name := element.get(f"{STYLE}data-style-name"):
                return self._formats.get(name)
            style = element.get(f"{STYLE}parent-style-name", "")
        return None


@cache
def _shower(code: str) -> Shower:
    return shower(code, EPOCH_1900)


def _format_code(style: Element) -> str:
    if style.tag == f"{NUMBER}date-style":
        return "yyyy" if style.find(f"{NUMBER}hours") is None else "yyyy h"
    if style.tag == f"{NUMBER}time-style":
        return "[h]" if style.get(f"{NUMBER}truncate-on-overflow") == "false" else "h"
    if style.tag == f"{NUMBER}percentage-style":
        return "General"
    return "".join(map(_piece, style))


def _piece(element: Element) -> str:
    if element.tag in (f"{NUMBER}text", f"{NUMBER}currency-symbol"):
        return _literal(element)
    if element.tag != f"{NUMBER}number":
        return "General" if element.tag.startswith(NUMBER) else ""
    embedded = {min(int(text.get(f"{NUMBER}position", 0)), 30): _literal(text) for text in element}
    zeros = min(int(element.get(f"{NUMBER}min-integer-digits", 1)), 30)
    places = reversed(range(max(zeros, max(embedded, default=0) + 1)))
    digits = "".join(("0" if place < zeros else "#") + embedded.get(place, "") for place in places)
    return digits + ".0" * (element.get(f"{NUMBER}decimal-places", "0") != "0")


def _literal(element: Element) -> str:
    return "".join(f"\\{char}" for char in "".join(element.itertext()))
