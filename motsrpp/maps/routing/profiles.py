"""What the tags of a road mean to a car, a bicycle and a walker: who may pass, which way, and how fast.

The speeds are close to those of OSRM's stock profiles, so that the two sources of road times agree.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from motsrpp.maps.extract.roads import Tags

SHARE_OF_LIMIT = 0.8  # the mean speed on a road with a speed limit
PUSHING, FERRY = 4.0, 5.0  # km/h
_OPEN = frozenset({"yes", "permissive", "designated", "official"})
_TO_DESTINATION = frozenset({"destination", "private", "customers", "delivery", "residents", "permit"})
_CLOSED = frozenset({"no", "agricultural", "forestry", "emergency", "military", "psv", "bus", "use_sidepath"})
_ZONES = {"urban": 50, "rural": 90, "trunk": 100, "motorway": 120, "none": 140, "walk": 7, "living_street": 7}
_ZONES |= {"nsl_single": 96, "nsl_dual": 112}
_SIGNS = {"traffic_signals": 2.0, "stop": 2.0, "give_way": 1.0}  # seconds
_GATES = frozenset({"gate", "lift_gate", "swing_gate", "sliding_gate"})
_OPENINGS = frozenset({"no", "entrance", "toll_booth", "border_control", "cattle_grid", "arch", "sally_port"})
_WALLS = frozenset({"wall", "fence", "yes"})
_GATE_SECONDS = 60.0
_VAN_METRES = {"maxheight": 2.0, "maxwidth": 1.9}


class Passage(NamedTuple):
    """How a way may be used. Speeds are in km/h, along and against the way, and 0 where it is closed."""

    forward: float = 0
    backward: float = 0
    is_private: bool = False  # only for reaching a place on it
    takes_stops: bool = False  # a place may be snapped to it
    crossing: float = 0  # the seconds that a ferry takes, if they are known


@dataclass(frozen=True)
class Profile:
    """A way of travelling. `modes` are OpenStreetMap's access keys for it, the most specific first."""

    name: str
    modes: tuple[str, ...]
    speeds: Mapping[str, float]  # by class of road
    surfaces: Mapping[str, float]  # the top speed, by surface, smoothness or grade of track
    guest_speed: float  # on another class of road, whose tags let this traveller in
    turn: float  # seconds for a sharp turn at a junction
    u_turn: float

    @property
    def is_motor(self) -> bool:
        """Whether it keeps to the main roads between towns, and is bound by speed limits."""
        return "motor_vehicle" in self.modes

    @property
    def is_vehicle(self) -> bool:
        """Whether one-way streets and turn restrictions bind it."""
        return "vehicle" in self.modes

    def passage(self, tags: Tags) -> Passage:
        """Along a way with these tags."""
        if _is_too_tight(tags) and self.is_motor:
            return Passage()
        forward, backward = (self._speed(tags, side) for side in ("forward", "backward"))
        along, against = self._directions(tags)
        wrong_way = PUSHING if self is BICYCLE else 0
        speeds = (
            forward if along else min(forward, wrong_way),
            backward if against else min(backward, wrong_way),
        )
        if "highway" not in tags:
            return Passage(*speeds, crossing=_seconds(tags.get("duration", "")))
        access = self._access(tags)
        is_yard = access == "private" and tags["highway"] == "service"
        is_private = access in _TO_DESTINATION and (self.is_motor or access == "private")
        return Passage(*speeds, is_private, not is_yard and (self.is_motor or not is_private))

    def delay(self, tags: Tags) -> float:
        """The seconds lost at a node with these tags; infinite if it cannot be passed."""
        access, barrier = self._access(tags), tags.get("barrier", "no")
        if access in _CLOSED:
            return math.inf
        if access or barrier in _OPENINGS:
            return _SIGNS.get(tags.get("highway", ""), 0) if self.is_vehicle else 0
        if not self.is_motor:
            return math.inf if barrier in _WALLS else 0
        if barrier in _GATES:
            return _GATE_SECONDS
        is_flat = barrier == "kerb" and (tags.get("kerb") in ("lowered", "flush") or "highway" in tags)
        is_high = barrier == "height_restrictor" and not _is_too_tight(tags)
        return 0 if is_flat or is_high or tags.get("bollard") == "rising" else math.inf

    def restriction(self, tags: Tags) -> str:
        """A turn restriction's value, such as "no_left_turn"; empty if it does not bind this traveller."""
        exempt = {mode.strip() for mode in tags.get("except", "").split(";")}
        meant_for = tags["type"].partition(":")[2]
        if not self.is_vehicle or exempt & set(self.modes) or meant_for not in ("", *self.modes):
            return ""
        keys = [*(f"restriction:{mode}" for mode in self.modes), "restriction"]
        value = next((tags[key] for key in keys if key in tags), "")
        return value if value.startswith(("no_", "only_")) and not value.endswith("_on_red") else ""

    def _access(self, tags: Tags, side: str = "", *, general: bool = True) -> str:
        modes = (*self.modes, "access") if general else self.modes[: 1 + self.is_motor]
        keys = (key for mode in modes for key in (f"{mode}:{side}", mode))
        values = {value.strip() for value in next((tags[key] for key in keys if key in tags), "").split(";")}
        return min(values & _OPEN or values & _TO_DESTINATION or values)

    def _speed(self, tags: Tags, side: str) -> float:
        highway, access = tags.get("highway", ""), self._access(tags, side)
        is_invited = self._access(tags, side, general=False) in _OPEN | _TO_DESTINATION
        if highway in ("construction", "proposed", "abandoned") or tags.get("smoothness") == "impassable":
            return 0
        if access in _CLOSED or access == "dismount":
            return PUSHING if self is BICYCLE and FOOT._speed(tags, side) else 0
        if not highway:  # a ferry takes cars only if it says so
            return FERRY if not self.is_motor or is_invited or access in _OPEN or "ferry" in tags else 0
        if self.is_motor:
            if tags.get("area") == "yes" or tags.get("service") == "emergency_access" or highway == "steps":
                return 0
            is_invited = is_invited or (highway == "track" and access in _OPEN)
        elif tags.get("motorroad") == "yes" and not is_invited:
            return 0
        speed = self.speeds.get(highway, self.guest_speed if is_invited else 0)
        if is_invited and highway != "steps" and speed == PUSHING:
            speed = self.guest_speed
        if speed and self.is_motor:
            limits = (tags.get(f"maxspeed{suffix}", "") for suffix in (":advisory", f":{side}", ""))
            speed = SHARE_OF_LIMIT * next(filter(None, map(speed_limit, limits)), 0) or speed
        tops = (self.surfaces.get(tags.get(key, ""), speed) for key in ("surface", "smoothness", "tracktype"))
        return min(speed, *tops)

    def _directions(self, tags: Tags) -> tuple[bool, bool]:
        """Whether the way may be used along its nodes, and against them."""
        oneway = next((tags[key] for mode in self.modes if (key := f"oneway:{mode}") in tags), None)
        lanes = (value for key, value in tags.items() if key.startswith("cycleway"))
        has_contraflow = self is BICYCLE and any(lane.startswith("opposite") for lane in lanes)
        if oneway is None and self.is_vehicle and not has_contraflow:
            is_implied = (
                tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway"
            )
            oneway = tags.get("oneway", "yes" if is_implied else "no")
        return oneway not in ("-1", "reverse", "reversible"), oneway not in ("yes", "1", "true", "reversible")


def speed_limit(text: str) -> float:
    """In km/h; 0 if the text gives none.

    >>> [round(speed_limit(text)) for text in ("50", "25 mph", "DE:rural", "DE:zone30", "signals")]
    [50, 40, 90, 30, 0]
    """
    if found := re.fullmatch(r"(?:\w+:zone:?)?(\d{1,3}(?:\.\d+)?) ?(mph)?(?:km/?h|kph)?(?:;.*)?", text):
        return float(found[1]) * (1.609344 if found[2] else 1)
    return _ZONES.get(text.rpartition(":")[2], 0)


def _is_too_tight(tags: Tags) -> bool:
    for key, needed in _VAN_METRES.items():
        if found := re.fullmatch(r"(\d+(?:\.\d+)?)(?: ?m|(')(?:(\d+)\")?)?", tags.get(key, "")):
            metres = (float(found[1]) + float(found[3] or 0) / 12) * (0.3048 if found[2] else 1)
            if 0 < metres < needed:
                return True
    return False


def _seconds(duration: str) -> float:
    """Of minutes, "HH:MM" or "HH:MM:SS"; 0 for anything else."""
    if not re.fullmatch(r"\d{1,3}(:\d\d){0,2}", duration):
        return 0
    parts = list(map(int, duration.split(":")))
    return sum(
        part * unit for part, unit in zip(parts, (3600, 60, 1) if ":" in duration else (60,), strict=False)
    )


def _table(by_speed: Mapping[float, str]) -> dict[str, float]:
    return {name: speed for speed, names in by_speed.items() for name in names.split()}


_STREETS = """trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link
    unclassified residential living_street service road"""
_WALKWAYS = "footway pedestrian platform corridor"

CAR = Profile(
    "car",
    ("motorcar", "motor_vehicle", "vehicle"),
    _table(
        {90: "motorway", 85: "trunk", 65: "primary", 55: "secondary", 45: "motorway_link"}
        | {40: "tertiary trunk_link", 30: "primary_link", 25: "residential unclassified secondary_link"}
        | {20: "tertiary_link road", 15: "service", 10: "living_street"}
    ),
    _table(
        {60: "paving_stones grade1", 40: "unpaved gravel dirt ground grass sett pebblestone wood bad grade2"}
        | {30: "cobblestone grade3", 20: "earth sand very_bad grade4 grade5", 10: "mud horrible"}
    ),
    guest_speed=10,
    turn=7.5,
    u_turn=20,
)
BICYCLE = Profile(
    "bicycle",
    ("bicycle", "vehicle"),
    _table({15: f"{_STREETS} cycleway", 13: "path", 12: "track", PUSHING: _WALKWAYS, 2: "steps"}),
    _table(
        {10: "paving_stones compacted fine_gravel ground wood", 8: "dirt sett cobblestone"}
        | {6: "unpaved gravel pebblestone grass earth", 3: "mud sand"}
    ),
    guest_speed=15,
    turn=6,
    u_turn=20,
)
FOOT = Profile(
    "foot",
    ("foot",),
    _table({5: f"{_STREETS} {_WALKWAYS} path track steps"}),
    _table({3.75: "gravel fine_gravel pebblestone", 2.5: "mud sand"}),
    guest_speed=5,
    turn=0,
    u_turn=0,
)
PROFILES = {profile.name: profile for profile in (CAR, BICYCLE, FOOT)}
