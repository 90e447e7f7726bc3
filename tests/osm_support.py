"""Small made-up OpenStreetMap files. Places on them are given in metres east and north of a corner."""

import math
from xml.sax.saxutils import quoteattr

import pytest

CORNER = (47.0, 9.0)
_DEGREE = 111_195.08  # metres
BLOCKS = range(0, 801, 200)


@pytest.fixture(autouse=True)
def own_map_cache(tmp_path, monkeypatch):
    """Import it into a test module, to keep its maps out of the user's cache."""
    folder = tmp_path / "map-cache"
    folder.mkdir()
    monkeypatch.setattr("motsrpp.maps.extract.cache.writable_folder", lambda _: folder)
    return folder


def at(x, y):
    """The (lat, lon) of a place."""
    across = _DEGREE * math.cos(math.radians(CORNER[0]))
    return round(CORNER[0] + y / _DEGREE, 7), round(CORNER[1] + x / across, 7)


class Map:
    """Tags are keywords, with "__" for ":". Ways share a node wherever they name the same point."""

    def __init__(self):
        self.nodes, self.ways, self.relations = {}, [], []

    def node(self, point, **tags):
        number, known = self.nodes.setdefault(point, (len(self.nodes) + 1, {}))
        known |= tags
        return number

    def way(self, *points, **tags):
        self.ways.append(([self.node(point) for point in points], tags))
        return len(self.ways)

    def road(self, *points, highway="residential", **tags):
        return self.way(*points, highway=highway, **tags)

    def square(self, x, y, side, **tags):
        corners = [(x, y), (x + side, y), (x + side, y + side), (x, y + side)]
        return self.way(*corners, corners[0], **tags)

    def relation(self, *members, **tags):
        """Each member is (role, "node" or "way", id)."""
        self.relations.append((members, tags))

    def restrict(self, value, origin, via, target, **tags):
        """`via` is a point, or a list of ways."""
        through = [("way", way) for way in via] if isinstance(via, list) else [("node", self.node(via))]
        members = [("from", "way", origin), *(("via", *member) for member in through), ("to", "way", target)]
        self.relation(*members, **{"type": "restriction", "restriction": value} | tags)

    def save(self, path):
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
        for point, (number, tags) in self.nodes.items():
            lat, lon = at(*point)
            lines.append(f'<node id="{number}" lat="{lat}" lon="{lon}">{_tags(tags)}</node>')
        for number, (nodes, tags) in enumerate(self.ways, 1):
            inner = "".join(f'<nd ref="{node}"/>' for node in nodes)
            lines.append(f'<way id="{number}">{inner}{_tags(tags)}</way>')
        for number, (members, tags) in enumerate(self.relations, 1):
            inner = "".join(
                f'<member type="{kind}" ref="{ref}" role="{role}"/>' for role, kind, ref in members
            )
            lines.append(f'<relation id="{number}">{inner}{_tags(tags)}</relation>')
        path.write_text("\n".join([*lines, "</osm>\n"]), "utf-8")
        return path


def _tags(tags):
    return "".join(
        f'<tag k="{key.replace("__", ":")}" v={quoteattr(str(value))}/>' for key, value in tags.items()
    )


def grid():
    """Streets every 200 m from 0 to 800, of which the southernmost is a main road, and a lake."""
    drawn = Map()
    for row, offset in enumerate(BLOCKS, 1):
        highway = "residential" if offset else "primary"
        drawn.road(*((x, offset) for x in BLOCKS), highway=highway, name=f"Row {'ABCDE'[row - 1]}")
        drawn.road(*((offset, y) for y in BLOCKS), name=f"Column {'ABCDE'[row - 1]}")
    drawn.square(440, 440, 120, natural="water")
    return drawn


def town(folder):
    """The path of `grid`, saved in `folder`."""
    return grid().save(folder / "town.osm")
