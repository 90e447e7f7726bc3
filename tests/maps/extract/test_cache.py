import bz2
import gzip
import shutil

import osmium
import pytest

from motsrpp.errors import InputError
from motsrpp.maps.extract import cache, source
from motsrpp.maps.extract.geometry import Box
from motsrpp.maps.extract.roads import LAYERS, is_joined, road_store
from motsrpp.maps.extract.source import Extract
from tests.osm_support import Map, grid, town


def segments(path):
    with road_store(Extract(path)) as store:
        return is_joined(store.points(store.tiles(Box(46, 8, 48, 10), LAYERS))).sum()


def as_pbf(path):
    with osmium.SimpleWriter(str(path.with_suffix(".pbf"))) as writer:
        osmium.apply(str(path), writer)
    return path.with_suffix(".pbf").read_bytes()


def ways_first(path):
    first, second, *objects, last = path.read_bytes().splitlines()
    return b"\n".join([first, second, *reversed(objects), last])


@pytest.mark.parametrize(
    "convert",
    [as_pbf, ways_first, lambda p: gzip.compress(p.read_bytes()), lambda p: bz2.compress(p.read_bytes())],
)
def test_the_format_is_told_by_the_content_and_a_cut_file_is_refused(tmp_path, convert, own_map_cache):
    data, path = convert(town(tmp_path)), tmp_path / "map"
    path.write_bytes(data[:-30])
    with pytest.raises(
        InputError, match=r"map: cut off, damaged or not an OpenStreetMap file .*download it again$"
    ):
        segments(path)
    assert [left.name for left in own_map_cache.iterdir()] == ["lock"]
    path.write_bytes(data)
    assert segments(path) == 40


@pytest.mark.parametrize(
    "data", [b"", b"id,lat,lon\n", b"<html><body>404", b"<osmChange>", gzip.compress(b"a,b")]
)
def test_a_foreign_file_is_refused(tmp_path, data):
    (tmp_path / "map.osm.pbf").write_bytes(data)
    with pytest.raises(InputError, match="not an OpenStreetMap file"):
        segments(tmp_path / "map.osm.pbf")


def test_what_is_no_file_too_large_or_without_roads_is_refused(tmp_path, monkeypatch):
    for path, said in (
        (tmp_path, "plain file"),
        (tmp_path / "no", "cannot read"),
        (Map().save(tmp_path / "m"), "no roads"),
    ):
        with pytest.raises(InputError, match=said):
            segments(path)
    monkeypatch.setattr(source, "MAX_FILE_BYTES", 100)
    with pytest.raises(InputError, match="over the limit"):
        segments(town(tmp_path))


def test_a_way_with_a_missing_node_is_broken_there(tmp_path):
    path = town(tmp_path)
    path.write_text("".join(line for line in path.read_text().splitlines() if '<node id="2"' not in line))
    assert segments(path) == 37


def test_the_cache_follows_the_content_and_not_the_name(tmp_path, monkeypatch):
    path, drawn = town(tmp_path), grid()
    assert segments(path) == 40
    with monkeypatch.context() as patched:
        patched.delattr(Extract, "reading")
        assert segments(shutil.copy(path, tmp_path / "copy.osm")) == 40
    drawn.road((0, 0), (-50, 0))
    assert segments(drawn.save(path)) == 41


@pytest.mark.parametrize(
    "spoil", [lambda data: b"", lambda data: data[:-5000], lambda data: b"x" * len(data)]
)
def test_a_spoilt_cache_is_built_again(tmp_path, own_map_cache, spoil):
    segments(town(tmp_path))
    (stored,) = own_map_cache.glob("*.sqlite")
    stored.write_bytes(spoil(stored.read_bytes()))
    assert segments(town(tmp_path)) == 40


def test_old_maps_and_the_drafts_of_killed_runs_are_removed(tmp_path, own_map_cache, monkeypatch):
    monkeypatch.setattr(cache, "KEPT_FILES", 2)
    (own_map_cache / "left.part").touch()
    drawn = grid()
    for extra in range(3):
        drawn.road((0, 0), (-50, extra))
        segments(drawn.save(tmp_path / "map.osm"))
    assert sorted(path.suffix for path in own_map_cache.iterdir()) == ["", ".sqlite", ".sqlite"]


def test_a_large_file_and_an_account_without_a_cache_are_read_alike(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "_IN_MEMORY_BYTES", 0)
    monkeypatch.setattr(cache, "writable_folder", lambda _: None)
    assert segments(town(tmp_path)) == 40
