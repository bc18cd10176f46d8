# Sourced by the scripts that run Windows programs: Wine with no display, and its files in build/.
export WINEPREFIX=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)/build/wine
export WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" DISPLAY=
mkdir -p "$WINEPREFIX"

# Now and then, address randomization takes an address that Wine needs, and the program does not
# start. So switch it off, unless a container forbids that.
if setarch -R true 2>/dev/null; then
    wine() { setarch -R wine "$@"; }
    export -f wine
fi

# Wine's server exits with its last program, and drops one that starts just then. So keep one server
# until the script ends.
stop_wine() {
    wineserver --kill || true # There may be none.
    wineserver --wait
}
stop_wine
trap stop_wine EXIT
wineserver --persistent >"$WINEPREFIX/server.log" 2>&1

wine wineboot --init >"$WINEPREFIX/boot.log" 2>&1 || { cat "$WINEPREFIX/boot.log" && false; }
