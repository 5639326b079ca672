"""numba's cache of machine code, made to heal: a damaged entry counts as missing, and is compiled anew.

numba trusts its files. An empty one raises for good, and a flipped bit would be run as code. These
classes extend its internal ones, which is one reason why its version is pinned.
"""

import hashlib
import io
import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

from filelock import BaseFileLock, FileLock
from numba.core import caching

KEPT_SECONDS = 30 * 24 * 3600
_CHECKSUM_SIZE = hashlib.sha256().digest_size
_VERSION = re.compile(r"[0-9a-f]{16}")


def require_writable(folder: Path) -> None:
    """Make the folder, or raise OSError. On Windows, tempfile's probe would hang instead of raising."""
    folder.mkdir(parents=True, exist_ok=True)
    probe = folder / f"probe-{secrets.token_hex(4)}"
    probe.touch()
    probe.unlink()


@cache
def claim(folder: Path) -> BaseFileLock:
    """Mark this version's folder as in use until the process ends, and remove the versions that are not.

    Every release dates its folder at each start, with `require_writable`. The lock speaks for a server that
    has been running for longer than folders are kept.
    """
    own = _use_lock(folder)
    with suppress(OSError, NotImplementedError):  # another process has it, or the disk knows no locks
        own.acquire()
    for other in folder.parent.glob("*"):
        with suppress(OSError, NotImplementedError):
            is_version = other != folder and _VERSION.fullmatch(other.name) and not other.is_symlink()
            if is_version and other.stat().st_mtime < time.time() - KEPT_SECONDS:
                with _use_lock(other):
                    pass  # Windows cannot remove a lock that is held
                shutil.rmtree(other)
    return own


def _use_lock(folder: Path) -> BaseFileLock:
    return FileLock(folder / "in-use.lock", blocking=False, thread_local=False)


class DiskCache(caching.FunctionCache):  # type: ignore[misc]
    """One kernel's cache under `folder`. Where that cannot be written, the kernel still runs."""

    def __init__(self, function: Callable[..., Any], folder: str) -> None:
        claim(Path(folder))
        self._impl_class = _storage_in(folder)
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    @property
    def is_empty(self) -> bool:
        """Or damaged."""
        return not self._cache_file._load_index()

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)


def _storage_in(folder: str) -> type:
    """numba makes its locator itself, so only a class can tell it the folder."""

    class Locator(caching.UserProvidedCacheLocator):  # type: ignore[misc]
        @classmethod
        def from_function(cls, py_func: Callable[..., Any], py_file: str) -> Any:
            return cls(py_func, py_file)

        def get_cache_path(self) -> str:
            return str(Path(folder, self.get_suitable_cache_subpath(self._py_file)))

        def ensure_cache_path(self) -> None:
            Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    return type("Storage", (caching.CompileResultCacheImpl,), {"_locator_classes": [Locator]})


class _CheckedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """A kernel's index (.nbi) and data (.nbc) files, each ending in a checksum, which pickle ignores."""

    def save(self, key: Any, data: Any) -> None:
        # A new index numbers the data files afresh, so each must say whose it is.
        super().save(key, (key, data))

    def load(self, key: Any) -> Any:
        saved_key, data = super().load(key) or (None, None)
        return data if saved_key == key else None

    def _load_index(self) -> Any:
        return super()._load_index() if _is_whole(self._index_path) else {}

    def _load_data(self, name: str) -> Any:
        return super()._load_data(name) if _is_whole(self._data_path(name)) else None

    @contextmanager
    def _open_for_write(self, filepath: str) -> Iterator[BinaryIO]:
        content = io.BytesIO()
        yield content
        with super()._open_for_write(filepath) as file:
            file.write(content.getvalue() + _checksum(filepath, content.getvalue()))


def _checksum(path: str, content: bytes) -> bytes:
    return hashlib.sha256(Path(path).name.encode() + content).digest()


def _is_whole(path: str) -> bool:
    try:
        data = Path(path).read_bytes()
    except OSError:
        return False
    return data[-_CHECKSUM_SIZE:] == _checksum(path, data[:-_CHECKSUM_SIZE])
