"""Writing files."""

from __future__ import annotations

import os
import shutil
import uuid
from pathlib import Path

from pylmtest.core.errors import InputError


def require_writable(path: str | os.PathLike[str]) -> None:
    """Refuse at once a path that could not be written after the work."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"Cannot write {os.fspath(path)!r}: it is a folder.")
    if not target.exists() and not target.resolve().parent.is_dir():
        raise InputError(f"Cannot write {os.fspath(path)!r}: its folder does not exist.")


def write_atomically(path: str | os.PathLike[str], text: str) -> None:
    """Write the whole file or, if anything goes wrong, leave what was there."""
    content, target = text.encode("utf-8", "backslashreplace"), Path(path)
    try:
        if target.exists() and not target.is_file():
            # A device or a pipe must be written to, never replaced.
            target.write_bytes(content)
            return
        target = target.resolve()
        draft = target.with_name(f".{uuid.uuid4().hex}.part")
        try:
            draft.write_bytes(content)
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {os.fspath(path)!r}: {error.strerror}.") from None
