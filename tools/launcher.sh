#!/bin/sh
# Every bin/tsrpp-* is a link to this script: run that command from the checkout's .venv.
set -eu

# The last link on the way here names the command, whatever a user's own link to it is called.
case $0 in /*) script=$0 ;; *) script=./$0 ;; esac
name=${script##*/}
while [ -L "$script" ]; do
    name=${script##*/}
    target=$(readlink "$script")
    case $target in /*) script=$target ;; *) script=${script%/*}/$target ;; esac
done
root=${script%/*}/..

# The map libraries are large, so they are installed when a command first needs them.
part=base
[ "$name" != tsrpp-geocode ] || part=maps
for word; do
    case $word in
        --osm | --osm=*) part=maps ;;
        -h | --help | --version) part=base && break ;;
        --) break ;;
    esac
done

# shellcheck source=tools/venv.sh
. "$root/tools/venv.sh"
ensure_venv "$name" "$root" "$part"
# Naming the interpreter spares the script's #! line, which some folder names break.
exec "$root/.venv/bin/python" "$root/.venv/bin/$name" "$@"
