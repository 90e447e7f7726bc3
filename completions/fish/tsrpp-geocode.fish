# Generated from the command's parser by `python -m tools.generate`; do not edit.

complete -c tsrpp-geocode -s h -l help -d 'show this help message and exit'
complete -c tsrpp-geocode -l version -d 'show program\'s version number and exit'
complete -c tsrpp-geocode -s o -l output -r -F -d 'write to FILE, atomically'
complete -c tsrpp-geocode -l osm -r -F -d 'OpenStreetMap extract of the region, such as region.osm.pbf (required)'
complete -c tsrpp-geocode -l column -x -d 'read FIELD from the column NAME, or with no NAME from none'
complete -c tsrpp-geocode -l sheet -x -d 'the workbook\'s sheet'
complete -c tsrpp-geocode -l encoding -x -d 'the encoding of a file that marks none, such as cp1251'
