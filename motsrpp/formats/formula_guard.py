"""Keeping text in a CSV file from becoming a spreadsheet's formula, and reading it back exactly."""

import re

# A spreadsheet set to another separator splits a cell at these, whether or not it is quoted.
SEPARATORS = ",;\t\r\n"
_NUMBER = rf"[-+][\d. ]+(?:[{SEPARATORS}]|\Z)"  # harmless, and as common as the longitude in 53.8,-1.55
_FORMULA = rf"(?:(?<=[{SEPARATORS}])(?=['\" ]*(?!{_NUMBER})[-+=@])|\A(?=[' ]*[-+=@\t\r]))"
_UNGUARDED, _GUARDED = re.compile(_FORMULA), re.compile(_FORMULA + "'")


def guard(text: str) -> str:
    """`text` with one more apostrophe wherever a cell could begin, and go on like a formula.

    >>> guard("=1+1"), guard("'=1+1"), guard("'tis"), guard("call first;=1+1;x"), guard("53.8,-1.55")
    ("'=1+1", "''=1+1", "'tis", "call first;'=1+1;x", '53.8,-1.55')
    """
    return _UNGUARDED.sub("'", text)


def unguard(text: str) -> str:
    """The inverse of `guard`.

    >>> unguard("'=1+1"), unguard("''=1+1"), unguard("'tis"), unguard("-5"), unguard("a;'=1")
    ('=1+1', "'=1+1", "'tis", '-5', 'a;=1')
    """
    return _GUARDED.sub("", text) if "'" in text else text
