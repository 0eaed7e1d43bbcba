"""From a path or an open file to bytes, unpacked and within the limits."""

import bz2
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from pathlib import Path
from typing import IO, Any

from ....errors import InputError
from ...wording import quote, quote_some
from .. import size_limits as limits
from ..table import Report

File = str | os.PathLike[str] | IO[Any]
ZIP = b"PK\x03\x04"
_CLUTTER = re.compile(r"/$|^__MACOSX|(^|/)(\.DS_Store|Thumbs\.db|desktop\.ini)$")
_PAPERWORK = re.compile(
    r"(^|/)(readme|licen[cs]e|copying|citation)\b[^/]*$|\.(md|pdf|html?)$", re.IGNORECASE
)
_BLOCK = 2**22
_KEPT_WHILE_UNSURE = 2**28
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
# What zipfile raises for a password, an unknown method, or a damaged directory.
_ZIP_DAMAGE = (RuntimeError, NotImplementedError, ValueError, OverflowError)


def load(file: File, report: Report) -> tuple[bytes | str, str]:
    """Return what a file holds, and its name. A file opened as text gives text."""
    if isinstance(file, str | os.PathLike):
        data, name = _from_path(os.fspath(file)), Path(file).name
    elif hasattr(file, "read"):
        try:
            data, name = _from_stream(file), Path(str(getattr(file, "name", ""))).name
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot read the file ({error}). Pass its path instead.") from None
    else:
        raise InputError(
            f"Give a path or an open file, not a {type(file).__name__}. For objects in memory "
            "there are SignedNetwork.from_frame, from_networkx, from_scipy and from_edges."
        )
    limits.check_size(len(data))
    return (data if isinstance(data, str) else _unpack(data, report)), name


def _from_stream(stream: IO[Any]) -> Any:
    blocks = [stream.read(_BLOCK)]
    size = len(blocks[0])
    while blocks[-1] and size <= limits.MAX_BYTES:
        blocks.append(stream.read(_BLOCK))
        size += len(blocks[-1])
    return blocks[0][:0].join(blocks)


def _from_path(name: str) -> bytes:
    if "://" in name:
        raise InputError(f"{quote(name, 200)} is an address. Download the file and give its path.")
    try:
        with open(os.path.expanduser(name), "rb") as stream:
            limits.check_size(os.fstat(stream.fileno()).st_size)
            return bytes(_from_stream(stream))
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot open {quote(name, 200)}: {reason}. Check the path.") from None


def is_workbook(data: bytes | str) -> bool:
    """Tell an ``.xlsx`` file from other zip archives."""
    return isinstance(data, bytes) and data.startswith(ZIP) and b"xl/workbook.xml" in data


def _unpack(data: bytes, report: Report) -> bytes:
    for _ in range(limits.MAX_PACKINGS + 1):
        try:
            if (stream := _opened(data, packed := io.BytesIO(data), report)) is None:
                return data
            data = _drain(stream, packed)
        except InputError:
            raise
        except _DAMAGE + _ZIP_DAMAGE as error:
            raise InputError(
                f"The compressed file is cut short or damaged ({error}). Get a fresh copy."
            ) from None
    raise InputError(
        f"The file is compressed more than {limits.MAX_PACKINGS} times over, which is the limit. "
        "Unpack it first."
    )


def _opened(data: bytes, packed: IO[bytes], report: Report) -> Any:
    if data.startswith(b"\x1f\x8b"):
        return gzip.open(packed)
    if data.startswith(b"BZh") and data[4:10] == b"1AY&SY":
        return bz2.open(packed)
    if data.startswith(b"\xfd7zXZ\x00"):
        return lzma.open(packed)
    if not data.startswith(ZIP):
        return None
    archive = zipfile.ZipFile(packed)
    limits.check_size(sum(member.file_size for member in archive.infolist()), " once unpacked")
    names = [name for name in archive.namelist() if not _CLUTTER.search(name)]
    if "xl/workbook.xml" in names:
        return None
    if "content.xml" in names:
        raise InputError("This is an OpenDocument file. Save it as .xlsx or CSV.")
    if not names:
        raise InputError("The archive is empty. Get a fresh copy.")
    members = [name for name in names if not _PAPERWORK.search(name)] or names
    member = members[report.layers.require(members, "files in the archive")]
    if len(members) == 1 < len(names):
        others = [name for name in names if name != member]
        report.notices.append(
            f"Read {quote(member)} from the archive, and not {quote_some(others)}."
        )
    return archive.open(member)


def _drain(stream: IO[bytes], packed: IO[bytes]) -> bytes:
    """Unpack a stream. A very large one is measured first, so that a bomb costs little memory."""
    blocks, size = [], 0
    while block := stream.read(_BLOCK):
        size += len(block)
        limits.check_size(size, " once unpacked")
        limits.check_ratio(size, packed.tell())
        if size <= _KEPT_WHILE_UNSURE:
            blocks.append(block)
    if size <= _KEPT_WHILE_UNSURE:
        return b"".join(blocks)
    blocks.clear()
    stream.seek(0)
    return stream.read()
