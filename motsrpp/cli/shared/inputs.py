"""Reading the streams named on a command line."""

from collections.abc import Iterator, Sequence

from motsrpp.errors import InputError
from motsrpp.formats.files import display_name
from motsrpp.formats.stream.blocks import is_bare, read_stream
from motsrpp.formats.terminal.messages import hint_if_waiting
from motsrpp.model.solution import Front

REHEARSAL = "\0"  # no file has this name; a command that is given it stops where it would start to read


class RehearsalOver(Exception):
    """The command has accepted its flags."""


def read_blocks(paths: Sequence[str], *, planned: bool = False) -> Iterator[Front]:
    """Each block of `paths`, or of stdin. With `planned`, an instance that has no front is refused."""
    for path in paths or ["-"]:
        if path == REHEARSAL:
            raise RehearsalOver
        hint_if_waiting(path)
        for front in read_stream(path):
            if planned and is_bare(front):
                raise InputError(
                    f"{display_name(path)}: {front.instance.name} has no front yet; "
                    "pipe it through tsrpp-construct | tsrpp-vnd first"
                )
            yield front
