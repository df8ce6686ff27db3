# shellcheck shell=bash
# Sourced: sets $root and $python, and defines ensure_environment. Never changes the working directory.

root=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")/../.." >/dev/null && pwd)
venv=$root/.venv
case $OSTYPE in
    msys* | cygwin*) python=$venv/Scripts/python.exe ;;
    *) python=$venv/bin/python ;;
esac

# ensure_environment PINS: .venv holds what the requirements file PINS lists.
ensure_environment() {
    _is_current "$1" && return
    (
        # Two scripts started at once take turns, where there is flock.
        if command -v flock >/dev/null; then flock 9; fi
        _is_current "$1" || _install "$1"
    ) 9<"${BASH_SOURCE[0]}" </dev/null >&2
}

_pins() { cat "$root/requirements.txt" "$root/$1"; }

_is_current() {
    [[ -x $python && ! -e $venv/unfinished && -f $venv/$1.installed ]] &&
        [[ $(_pins "$1") == "$(<"$venv/$1.installed")" ]]
}

_install() {
    # An interrupted pip can leave a package half written and yet listed, so start again after one.
    if [[ -e $venv/unfinished ]] || ! "$python" -m pip --version >/dev/null 2>&1; then
        local base
        base=$(_find_python) || exit
        echo "Making $venv with $base."
        mkdir -p "$venv"
        touch "$venv/unfinished"
        find "$venv/" -mindepth 1 -maxdepth 1 ! -name unfinished -exec rm -rf {} +
        "$base" -m venv "$venv" || exit
    fi
    echo "Installing the packages in $1."
    touch "$venv/unfinished"
    rm -f "$venv"/*.installed
    "$python" -m pip install --quiet --disable-pip-version-check --requirement "$root/$1" || exit
    _pins requirements.txt >"$venv/requirements.txt.installed"
    _pins "$1" >"$venv/$1.installed"
    rm "$venv/unfinished"
}

_find_python() {
    local name
    for name in ${PYTHON:+"$PYTHON"} python3 python python3.14 python3.13 python3.12 python3.11; do
        if "$name" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' >/dev/null 2>&1; then
            echo "$name"
            return
        fi
    done
    echo "ShieldLab needs Python 3.11 or newer, with venv. Install it, or name it in \$PYTHON." >&2
    echo "On Debian and Ubuntu: sudo apt-get install python3-venv" >&2
    return 1
}
