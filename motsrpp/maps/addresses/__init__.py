"""Finding street addresses in an OpenStreetMap extract."""
