"""Opening a zip file or a workbook's container without being overwhelmed by it."""

import io
import lzma
import zipfile
import zlib

from solver.tables import limits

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
