"""Opening what the user names, and writing files whole or not at all."""

import gzip
import io
import os
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import BinaryIO

from motsrpp.errors import InputError
from motsrpp.model.size_limits import MAX_INPUT_BYTES

GZIP_MAGIC = b"\x1f\x8b"
_CHUNK = 2**20


def display_name(path: str) -> str:
    """What messages call an input."""
    return "stdin" if path == "-" else path


@contextmanager
def opened(path: str) -> Iterator[io.BufferedIOBase]:
    """The bytes of a file, or of stdin for "-", unpacked if they are gzip."""
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            start = file.peek(2)[:2]  # a pipe may have delivered only one byte so far
            if start in (GZIP_MAGIC, GZIP_MAGIC[:1]):
                yield gzip.GzipFile(fileobj=file)
            else:
                yield file if start else io.BytesIO()  # a terminal reports its end only once
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(
            f"{display_name(path)}: the gzip data is damaged or cut off; copy it again"
        ) from None
    except OSError as error:
        raise InputError(f"{display_name(path)}: cannot read: {error.strerror}; check the path") from None


def read_bytes(path: str, limit: int = MAX_INPUT_BYTES) -> bytes:
    """A whole input, refused once it passes `limit` bytes."""
    data = io.BytesIO()  # joining chunks would hold them twice
    with opened(path) as file:
        while chunk := file.read1(_CHUNK):  # read() would need a second Ctrl-D on a terminal
            if data.tell() + len(chunk) > limit:
                raise InputError(
                    f"{display_name(path)}: larger than the limit of {limit >> 20} MiB; split it"
                )
            data.write(chunk)
    return data.getvalue()


def read_line(file: io.BufferedIOBase, limit: int) -> bytes:
    """The next line, or its beginning if it is longer than `limit`. readline would hold a long one twice."""
    chunk = file.readline(_CHUNK)
    if len(chunk) < _CHUNK:
        return chunk
    line = io.BytesIO()
    while line.write(chunk) == _CHUNK and line.tell() <= limit and not chunk.endswith(b"\n"):
        chunk = file.readline(_CHUNK)
    return line.getvalue()


@contextmanager
def output(path: str | None) -> Iterator[BinaryIO]:
    """Stdout for None or "-"; else a file that replaces `path` only if the block ends without error."""
    try:
        if path is None or path in ("-", "/dev/stdout", "/dev/fd/1"):  # replacing its target would undo a >>
            with _stdout() as file:
                yield file
                file.flush()
        elif not os.path.basename(path) or (os.path.exists(path) and not os.path.isfile(path)):
            with open(path, "wb") as device:  # /dev/null or a named pipe must not be replaced
                yield device
        else:
            with _replacing(os.path.realpath(path)) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(
            f"{path or 'stdout'}: cannot write: {error.strerror}; check the folder and disk"
        ) from None


def _stdout() -> AbstractContextManager[BinaryIO]:
    """Under PYTHONUNBUFFERED stdout is raw, and a raw write that a signal interrupts drops the rest."""
    if isinstance(sys.stdout.buffer, io.FileIO):
        return open(sys.stdout.fileno(), "wb", closefd=False)
    return nullcontext(sys.stdout.buffer)


@contextmanager
def _replacing(path: str) -> Iterator[BinaryIO]:
    import tempfile  # slow to import, and only -o needs it

    handle, draft = tempfile.mkstemp(dir=os.path.dirname(path), prefix=".tsrpp-", suffix=".part")
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            os.fchmod(handle, _mode_for(path))
            os.fsync(handle)
        os.replace(draft, path)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)


def _mode_for(path: str) -> int:
    if os.path.exists(path):
        return stat.S_IMODE(os.stat(path).st_mode)
    mask = os.umask(0)
    os.umask(mask)
    return 0o666 & ~mask
