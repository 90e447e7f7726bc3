# Generated from the command's parser by `python -m tools.generate`; do not edit.

complete -c tsrpp-report -s h -l help -d 'show this help message and exit'
complete -c tsrpp-report -l version -d 'show program\'s version number and exit'
complete -c tsrpp-report -s o -l output -r -F -d 'write to FILE, atomically'
complete -c tsrpp-report -l technician -x -d 'write only this person\'s days, for a phone, with links to navigate and to ring'
complete -c tsrpp-report -l osm -r -F -d 'draw streets and water from this OpenStreetMap extract, under routes that follow the roads'
complete -c tsrpp-report -l format -x -a 'html svg' -d 'what to write'
complete -c tsrpp-report -l picture -x -a 'plot route' -d 'what an SVG shows'
complete -c tsrpp-report -l axes -x -d 'the plot\'s figures, from profit, net, changes, cost, wait (the mean), latency, duration, revenue, risk, vehicles and served'
complete -c tsrpp-report -l tiles -x -d 'put map tiles behind the route, from an address like https://HOST/{z}/{x}/{y}.png'
complete -c tsrpp-report -l attribution -x -d 'the tile provider\'s credit, needed with --tiles'
