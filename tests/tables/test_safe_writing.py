import contextlib
import resource

import pytest

from linedesign.tables.formats.safe_writing import write_files


@contextlib.contextmanager
def room_for(size):
    """As on a full disk, a write fails part of the way through."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_full_disk_leaves_every_file_as_it_was_and_no_draft(tmp_path):
    small, large = tmp_path / "small.csv", tmp_path / "large.csv"
    write_files({small: b"old", large: b"old"})
    with pytest.raises(OSError, match=r"large\.csv"), room_for(100):
        write_files({small: b"new", large: b"new" * 100})
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == {small: b"old", large: b"old"}


def test_a_link_stays_a_link_and_a_private_file_private(tmp_path):
    (file := tmp_path / "line.csv").touch(0o600)
    (link := tmp_path / "link.csv").symlink_to(file)
    write_files({link: b"new"})
    assert (link.is_symlink(), file.read_bytes(), file.stat().st_mode & 0o777) == (True, b"new", 0o600)
