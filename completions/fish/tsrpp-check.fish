# Generated from the command's parser by `python -m tools.generate`; do not edit.

complete -c tsrpp-check -s h -l help -d 'show this help message and exit'
complete -c tsrpp-check -l version -d 'show program\'s version number and exit'
complete -c tsrpp-check -s o -l output -r -F -d 'write to FILE, atomically'
complete -c tsrpp-check -l route -x -d 'score these customers, in order and without the depot, and say whether the front beats them'
complete -c tsrpp-check -l solution -r -F -d 'score the routes of a CVRPLIB or PyVRP solution file in the same way'
complete -c tsrpp-check -l format -x -a 'table ndjson' -d 'write the verdict as text or as a JSON line'
