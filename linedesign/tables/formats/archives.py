"""Zip files, which workbooks are too. They are read in memory, and never unpacked to disk."""

import io
import lzma
import struct
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from linedesign.model.errors import InputError
from linedesign.tables import limits
from linedesign.tables.formats.sheet import damaged, encrypted, refusal, too_large

SIGNATURE = b"PK\x03\x04"
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, NotImplementedError, EOFError)


@contextmanager
def open_archive(name: str, data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        if data.count(b"PK\x01\x02") > limits.ARCHIVE_MEMBERS:
            raise too_large("it holds too many files", f"{limits.ARCHIVE_MEMBERS:,}", name)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check(name, archive.infolist())
            yield archive
    except InputError:
        raise
    except (*_DAMAGE, OSError, ValueError, OverflowError) as error:
        raise damaged(name) from error


def _check(name: str, members: list[zipfile.ZipInfo]) -> None:
    size = sum(member.file_size for member in members)
    if size > limits.UNPACKED_BYTES:
        raise too_large(f"it unpacks to {size >> 20:,} MB", f"{limits.UNPACKED_BYTES >> 20} MB", name)
    if any(member.flag_bits & 1 for member in members):
        raise encrypted(name)
    # Only with these two does Python stop unpacking at the size that the archive declares.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise refusal("The archive uses an unusual compression.", "Zip it again with default settings.", name)


def read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    with archive.open(member) as stream:
        # With no size given, a member that lies about its size would be unpacked whole.
        return stream.read(member.file_size + 1)


def zip_bytes(files: Mapping[str, bytes], compression: int = zipfile.ZIP_DEFLATED) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", compression) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()
