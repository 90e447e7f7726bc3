"""The quickest ways between places, on the roads of an OpenStreetMap extract."""
