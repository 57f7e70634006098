"""A file is written beside its place and then renamed, so that a failure leaves what was there."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path


def write_files(files: Mapping[Path, bytes]) -> None:
    """None is replaced unless all could be written. An OSError has the path at fault as its `filename`."""
    # A link stays a link: the file that it leads to is replaced.
    places = {path: Path(os.path.realpath(path)) for path in files}
    drafts = {path: place.with_name(f".{secrets.token_hex(8)}.part") for path, place in places.items()}
    try:
        for path, data in files.items():
            _write_draft(drafts[path], places[path], data)
        for path, draft in drafts.items():
            draft.replace(places[path])
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()


def _write_draft(draft: Path, place: Path, data: bytes) -> None:
    with draft.open("xb") as stream:
        if place.exists():
            place.open("ab").close()  # Renaming over a file takes no notice of its being read-only.
            with contextlib.suppress(OSError):  # Some network drives have no permissions to copy.
                shutil.copymode(place, draft)
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())  # A network drive may only now say that it is full.
