"""The folder of a batch's results. A file's name says what it is the result of, so it needs no index."""

import fcntl
import hashlib
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from motsrpp.batching.blocks import Block
from motsrpp.batching.pipeline import Pipeline
from motsrpp.errors import InputError
from motsrpp.formats.text import printable

KEY_BYTES = 8
LONGEST_STEM = 60
DRAFTS = ".tsrpp-batch-*.part"


class ResultFolder:
    """Several batches may share it: a result appears whole, under a name that only its equal can have."""

    def __init__(self, path: str, pipeline: Pipeline) -> None:
        if not path:
            raise InputError("--out is empty; name a folder")
        self._path, self._pipeline = Path(path), pipeline
        self._draft = self._path / DRAFTS.replace("*", os.urandom(8).hex())
        self._seen: Counter[bytes] = Counter()
        with _explained(self._path, "use it as a folder"):
            self._path.mkdir(parents=True, exist_ok=True)
            self._lock = os.open(path, os.O_RDONLY)
        with suppress(OSError):  # only a batch that is alone can tell that a draft was left by a killed one
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            for draft in self._path.glob(DRAFTS):
                draft.unlink()
        with suppress(OSError):
            fcntl.flock(self._lock, fcntl.LOCK_SH)

    def close(self) -> None:
        os.close(self._lock)

    def assign(self, block: Block) -> Path:
        """The file for the result of `block`. An exact repeat of an earlier block gets a number."""
        key = hashlib.sha256(self._pipeline.identity.encode() + block.digest.digest()).digest()[:KEY_BYTES]
        self._seen[key] += 1
        repeat = f"-{self._seen[key]}" if self._seen[key] > 1 else ""
        return self._path / f"{safe_stem(block.name)}-{key.hex()}{repeat}.{self._pipeline.ending}"

    def check_writable(self) -> None:
        """Better known before a block's work than after it."""
        if not os.access(self._path, os.W_OK | os.X_OK):
            raise InputError(f"{self._path}: cannot write there; give another --out")

    def save(self, path: Path, result: bytes) -> None:
        with _explained(path, "write"):
            try:
                with self._draft.open("xb") as file:
                    file.write(result)
                    file.flush()
                    os.fsync(file.fileno())
                self._draft.replace(path)
            finally:
                self._draft.unlink(missing_ok=True)


def safe_stem(name: str) -> str:
    """As much of an instance's name as any file system and shell takes without quoting.

    >>> safe_stem("../Cádiz, 3 May"), safe_stem("-rf"), safe_stem("..")
    ('Cadiz_3_May', 'rf', 'block')
    """
    plain = "".join(char for char in unicodedata.normalize("NFKD", name) if not unicodedata.combining(char))
    return re.sub(r"[^A-Za-z0-9.-]+", "_", plain).strip("._-")[:LONGEST_STEM] or "block"


def copy_result(path: Path, file: BinaryIO) -> None:
    """On a terminal, users' text stays text."""
    with _explained(path, "read"):
        result = path.read_bytes()
    if file.isatty():
        result = "\n".join(map(printable, re.split(r"\r?\n", result.decode(errors="replace")))).encode()
    file.write(result)
    file.flush()


@contextmanager
def _explained(path: Path, action: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{path}: cannot {action}: {error.strerror}; check the folder and disk, then rerun"
        ) from None
