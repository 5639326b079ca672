"""A damaged kernel cache costs a compilation, and nothing more."""

import os
import tempfile
import time

import pytest

from solver.search.kernels import compiling
from solver.search.kernels.disk_cache import KEPT_SECONDS, claim, require_writable

DAMAGE = {
    "empty": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
    "one bit": lambda data: data[:200] + bytes([data[200] ^ 1]) + data[201:],
}


def triple(number):
    return 3 * number


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(compiling, "_cache_folder", lambda: str(tmp_path / "cache"))
    return tmp_path / "cache"


def was_cached(number=2):
    """Call the kernel as a new process would."""
    kernel = compiling.kernel(triple)
    assert kernel(number) == 3 * number
    return bool(kernel.stats.cache_hits)


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_file_is_compiled_again_once(folder, suffix, damage):
    assert not was_cached()
    (file,) = folder.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [was_cached(), was_cached()] == [False, True]


def test_code_for_other_argument_types_is_never_run(folder):
    was_cached(2)
    (data,), (index,) = folder.rglob("*.nbc"), folder.rglob("*.nbi")
    for_integers = data.read_bytes()
    index.unlink()
    was_cached(0.5)
    data.write_bytes(for_integers)  # as if the process had died between writing index and data
    assert [was_cached(0.5), was_cached(0.5)] == [False, True]


def test_a_kernel_runs_where_its_cache_cannot_be_written(folder):
    folder.touch()
    assert [was_cached(), was_cached()] == [False, False]
    with pytest.raises(FileExistsError):
        require_writable(folder)


def test_caching_avoids_the_probe_that_hangs_on_windows(folder, monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: pytest.fail("This may hang."))
    require_writable(folder)
    assert [was_cached(), was_cached()] == [False, True]


def test_only_versions_that_nobody_uses_are_removed(folder):
    forgotten, running, recent = (folder.with_name(digit * 16) for digit in "012")
    foreign = folder.with_name("notes")
    for other in (forgotten, running, recent, foreign):
        (other / "moves").mkdir(parents=True)
    claim(running)
    for other in (forgotten, running, recent, foreign):
        os.utime(other, (0, time.time() - KEPT_SECONDS - 60))
    require_writable(recent)  # as any release does when it starts
    was_cached()
    assert set(folder.parent.iterdir()) == {folder, running, recent, foreign}
    assert (running / "moves").exists()
