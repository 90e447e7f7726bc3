# Generated from the command's parser by `python -m tools.generate`; do not edit.

complete -c tsrpp-roads -s h -l help -d 'show this help message and exit'
complete -c tsrpp-roads -l version -d 'show program\'s version number and exit'
complete -c tsrpp-roads -s o -l output -r -F -d 'write to FILE, atomically'
complete -c tsrpp-roads -l osm -r -F -d 'OpenStreetMap extract of the region, such as region.osm.pbf (give this or --osrm)'
complete -c tsrpp-roads -l traffic -x -d 'multiply every travel time, as by 1.3 for busy roads'
complete -c tsrpp-roads -l skip-unreachable -d 'set aside the optional jobs that no road reaches'
complete -c tsrpp-roads -l osrm -x -d 'base URL of an OSRM server (there is no default)'
complete -c tsrpp-roads -l profile -x -d 'with --osm: car, bicycle or foot'
complete -c tsrpp-roads -l max-snap -x -d 'a place further than this from a road is unreachable'
complete -c tsrpp-roads -l request-size -x -d 'sources, destinations or stops in one request'
complete -c tsrpp-roads -l timeout -x -d 'time allowed for each request'
complete -c tsrpp-roads -l retries -x -d 'further tries when the server is busy, down or slow'
