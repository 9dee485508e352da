"""From a file's bytes to UTF-8 text: unpacking, encodings and line ends."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from typing import IO

from pylmtest.core.errors import InputError, OptionError
from pylmtest.core.options import listed
from pylmtest.io import settings

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_CONTROL = bytes([*range(9, 14), *range(32, 256)])
_PIECE = 2**20

# The tuning constants below are conventions of this package, unless a source is named.

# Keeps an error message readable.
_MOST_LISTED = 10
# In UTF-16, every other byte of plain text is zero. Half that rate is taken as its sign.
_BYTES_EXAMINED = 200
_BYTES_PER_ZERO = 4


def read_limited(file: IO[bytes] | io.BufferedIOBase, what: str = "The file") -> bytes:
    """Read to the end, in pieces, so that no more memory is reserved than is filled."""
    buffer = io.BytesIO()
    while piece := file.read(_PIECE):
        if buffer.tell() + len(piece) > settings.LARGEST_FILE:
            raise too_large(what)
        buffer.write(piece)
    return buffer.getvalue()


def too_large(what: str) -> InputError:
    return InputError(f"{what} is larger than the limit of {settings.LARGEST_FILE:,} bytes.")


def unpack(content: bytes) -> bytes:
    """Undo one layer of compression. A workbook, which is a zip file too, is left whole."""
    packed, what = io.BytesIO(content), "Unpacked, the file"
    try:
        if content.startswith(b"\x1f\x8b"):
            return read_limited(gzip.GzipFile(fileobj=packed), what)
        if re.match(rb"BZh\d1AY&SY", content):
            return read_limited(bz2.BZ2File(packed), what)
        if content.startswith(b"\xfd7zXZ"):
            return read_limited(lzma.LZMAFile(packed), what)
        if not content.startswith(b"PK\x03\x04"):
            return content
        archive = zipfile.ZipFile(packed)
        if sum(member.file_size for member in archive.infolist()) > settings.LARGEST_FILE:
            raise too_large(what)
        names = [n for n in archive.namelist() if not re.search(r"/$|^__MACOSX/|\.DS_Store$", n)]
        if {"[Content_Types].xml", "mimetype"} & {*names}:
            return content
        if len(names) != 1:
            found = listed(names[:_MOST_LISTED]).replace(" or ", " and ") if names else "nothing"
            raise InputError(f"The archive must hold one file, but holds {found}; unpack it first.")
        return read_limited(archive.open(names[0]), what)
    except (
        OSError,
        EOFError,
        RuntimeError,
        zlib.error,
        lzma.LZMAError,
        zipfile.BadZipFile,
    ) as error:
        raise InputError(
            f"The file starts like a compressed file, but cannot be read as one ({error})."
        ) from None


def decode(content: bytes, encoding: str | None) -> bytes:
    """Return the text in UTF-8, with every line ending in one newline character."""
    for candidate in [encoding] if encoding else _candidates(content):
        try:
            plain = candidate == "utf-8" and content.isascii()
            text = content if plain else content.decode(candidate).encode("utf-8")
        except LookupError:
            raise OptionError(f"{candidate!r} is not the name of an encoding.") from None
        except UnicodeError:
            continue
        text = text.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a")
        if b"\0" in text or text[:_PIECE].translate(None, _NOT_CONTROL):
            continue
        if b"\r" in text:
            text = text.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        return text
    raise InputError("The file is not text in a known encoding; if it is text, give --encoding.")


def _candidates(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    start = content[:_BYTES_EXAMINED]
    if start.count(0) > len(start) // _BYTES_PER_ZERO:
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252"]
