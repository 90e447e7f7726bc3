"""Reading an OpenStreetMap extract once, into a cache from which a small area is read quickly."""
