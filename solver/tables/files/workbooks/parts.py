"""The parts inside a workbook's zip container."""

import posixpath
import re
from collections.abc import Iterator
from typing import Literal
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, iterparse
from zipfile import ZipFile, ZipInfo

from solver.tables import limits

Link = tuple[str, str]  # a part's kind and path


class Parts:
    """A container's parts by path. The standard ignores case there, and exporters make use of that."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {_key(member.filename): member for member in archive.infolist()}

    def __contains__(self, path: str) -> bool:
        return _key(path) in self._members

    def has_folder(self, folder: str) -> bool:
        return any(path.startswith(f"{folder}/") for path in self._members)

    def read(self, path: str) -> bytes:
        return self._archive.read(self._member(path))

    def events(self, path: str, *kinds: Literal["start", "end"]) -> Iterator[tuple[str, Element]]:
        """A workbook has no use for a DTD, which could define huge entities."""
        with self._archive.open(self._member(path)) as part:
            if re.search(rb"<\x00?!\x00?D", part.read(65536)):
                raise ParseError("The part has a document type.")
            part.seek(0)
            yield from iterparse(part, kinds)

    def elements(self, path: str) -> Iterator[Element]:
        """Each element as it closes."""
        return (element for _, element in self.events(path, "end"))

    def root(self, path: str) -> Element:
        limits.require_within(self._member(path).file_size, 50 * limits.MEGABYTE, "of formatting", path)
        *_, root = self.elements(path)
        return root

    def links(self, path: str) -> dict[str, Link]:
        """The parts that this one refers to, by their ids."""
        folder, name = posixpath.split(path)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"].replace("\\", "/"))),
            )
            for link in self.root(posixpath.join(folder, "_rels", name + ".rels"))
        }

    def main_part(self) -> str:
        return next(path for kind, path in self.links("").values() if kind == "officeDocument")

    def _member(self, path: str) -> ZipInfo:
        return self._members[_key(path)]


def _key(path: str) -> str:
    return unquote(path).replace("\\", "/").lstrip("/").lower()
