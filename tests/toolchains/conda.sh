# Sourced by the scripts that need tools or libraries from conda-forge. Those are installed once, in
# ~/.cache/frusta/toolchains or else in $FRUSTA_TOOLCHAINS.

if ! command -v micromamba >/dev/null; then
    echo "micromamba is not on the PATH. $0 needs it to install its toolchains." >&2
    exit 1
fi
toolchains=${FRUSTA_TOOLCHAINS:-${XDG_CACHE_HOME:-$HOME/.cache}/frusta/toolchains}

# environment NAME=VERSION...: installs the packages together if they are not there yet, and prints
# their folder. It is named after the pins, so that changing one makes a new environment. The name
# is kept short, since conda cannot install some packages under a long path.
environment() {
    local folder
    folder=$toolchains/${1%%=*}-$(cksum <<<"$*" | cut -d ' ' -f 1)
    if [ ! -e "$folder/installed" ]; then
        echo "Installing from conda-forge: $*" >&2
        rm -rf "$folder"
        micromamba create --quiet --yes --prefix "$folder" --override-channels \
            --channel conda-forge "$@" >&2 || return
        touch "$folder/installed"
    fi
    echo "$folder"
}
