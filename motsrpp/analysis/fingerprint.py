"""Recognising one problem in different streams."""

import hashlib
from dataclasses import fields, is_dataclass
from datetime import date
from functools import cache
from typing import Any

import numpy as np

from motsrpp.model.instance import Instance
from motsrpp.model.site import Site

# Every other field counts, so that a rule added to the model counts without a change here.
_DESCRIPTIVE = ("name", "extra", "source", "set_aside", "history")


def fingerprint(instance: Instance) -> str:
    """A hash of all that decides an instance's plans and their figures. Names and notes do not count."""
    named = [vehicle.name for vehicle in instance.vehicle_types]  # those that a job is pinned or issued to
    return hashlib.sha256(repr([_content(instance), named]).encode()).hexdigest()


def _content(value: Any) -> object:
    if value is None or isinstance(value, str | date):
        return value
    if isinstance(value, int | float):
        return value + 0.0  # 5 is 5.0, and -0.0 is 0.0
    if isinstance(value, tuple):
        return [_content(item) for item in value]
    if isinstance(value, np.ndarray):
        return hashlib.sha256(np.ascontiguousarray(value + 0.0).data).hexdigest()
    parts = ((name, getattr(value, name)) for name in _deciding_fields(value.__class__))
    unordered = ("skills", "technicians") if isinstance(value, Site) else ("skills",)
    return [sorted(part) if name in unordered else _content(part) for name, part in parts]


@cache
def _deciding_fields(kind: type) -> list[str]:
    assert is_dataclass(kind), kind
    return [field.name for field in fields(kind) if field.name not in _DESCRIPTIVE]
