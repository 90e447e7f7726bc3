from tests.osm_support import own_map_cache  # noqa: F401
