"""Zip files and workbooks' containers: their size, and their files' names, whose encoding may be unstated."""

import io
import lzma
import zipfile
import zlib
from contextlib import suppress
from pathlib import PurePosixPath
from zipfile import ZipFile, ZipInfo

from solver.tables import limits
from solver.tables.files.text.code_pages import judge
from solver.tables.schema.shop_tables import TABLE_NAMES
from solver.tables.schema.spelling import squeeze, words_of

# What the standard library raises on a damaged, truncated or unusual archive.
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    NotImplementedError,
    UnicodeError,
)
_IS_UTF8 = 0x800
_UNICODE_PATH = 0x7075
_MOST_NAMES = 200


def open_archive(name: str, data: bytes) -> zipfile.ZipFile:
    """The stated sizes can be trusted, because `zipfile` never unpacks more than they say."""
    limits.require_within(data.count(b"PK\x01\x02"), 20 * limits.MAX_FILES, "files in one archive", name)
    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.require_within(unpacked, limits.MAX_UNPACKED_BYTES, "unpacked", name)
    return archive


def is_encrypted(archive: zipfile.ZipFile) -> bool:
    return any(member.flag_bits & 1 for member in archive.infolist())


def is_archive(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def named_members(archive: ZipFile, encoding: str | None) -> dict[str, ZipInfo]:
    """The files by name. A name may say which table a file holds, so a wrong one loses the table."""
    names = {member: _stated_name(member) for member in archive.infolist()}
    unstated = {member: _raw_name(member) for member, name in names.items() if name is None}
    codec = _code_page(list(unstated.values())[:_MOST_NAMES], encoding) if unstated else ""
    members = {
        (unstated[member].decode(codec, "replace") if name is None else name).replace("\\", "/"): member
        for member, name in names.items()
    }
    return {name: member for name, member in members.items() if not name.endswith("/")}


def _raw_name(member: ZipInfo) -> bytes:
    """Not `filename`, in which Windows turns the second byte of some Big5 characters into a slash."""
    return member.orig_filename.encode("cp437")


def _stated_name(member: ZipInfo) -> str | None:
    if member.flag_bits & _IS_UTF8:
        return member.filename
    raw, extra = _raw_name(member), member.extra
    while len(extra) >= 4:
        kind, end = int.from_bytes(extra[:2], "little"), 4 + int.from_bytes(extra[2:4], "little")
        if kind == _UNICODE_PATH and int.from_bytes(extra[5:9], "little") == zlib.crc32(raw):
            return extra[9:end].decode(errors="replace")
        extra = extra[end:]
    with suppress(UnicodeError):
        return raw.decode()
    return None


def _code_page(names: list[bytes], encoding: str | None) -> str:
    """The one that reveals the most names of tables; among equals the planner's, or else the likeliest."""
    codecs = list(judge(b"\n" + b"\n".join(names)).readings)
    return max(
        [encoding, *codecs] if encoding else codecs,
        key=lambda codec: sum(_names_a_table(name.decode(codec, "replace")) for name in names),
    )


def _names_a_table(name: str) -> bool:
    stem = PurePosixPath(name.replace("\\", "/")).stem
    return squeeze(stem) in TABLE_NAMES or any(word in TABLE_NAMES for word in words_of(stem))
