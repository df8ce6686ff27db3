# shellcheck shell=bash disable=SC2154
# Sourced after environment.sh: defines ensure_system.

# ensure_system USE...: Linux has what system-packages.txt lists for these uses.
# Installs it on Debian and its kin. Otherwise says what is missing, and returns 1.
ensure_system() {
    [[ $OSTYPE == linux* ]] || return 0
    local missing packages
    missing=$(_missing "$@")
    [[ -z $missing ]] && return
    read -ra packages <<<"$(cut -d' ' -f2 <<<"$missing" | sort -u | tr '\n' ' ')"
    if command -v apt-get >/dev/null; then
        echo "Installing system packages: ${packages[*]}" >&2
        _apt update || true # one broken source need not stop the rest
        _apt install --yes --no-install-recommends "${packages[@]}" && return
    fi
    {
        echo "This system lacks: $(cut -d' ' -f1 <<<"$missing" | tr '\n' ' ')"
        echo "Install them with its package manager. On Debian and Ubuntu, as root:"
        echo "    apt-get install ${packages[*]}"
    } >&2
    return 1
}

_missing() {
    local use need package libraries
    libraries=$(PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2>/dev/null) || true
    while read -r use need package; do
        [[ " $* " == *" $use "* ]] || continue
        case $need in
            lib*.so.*) [[ $libraries == *"$need "* ]] ;;
            libpython) ! _is_debians_python || [[ $libraries == *libpython3.* ]] ;;
            venv) ! _is_debians_python || python3 -c 'import ensurepip' 2>/dev/null ;;
            fonts) [[ -n $(find /usr/share/fonts -name '*.[ot]tf' -print -quit 2>/dev/null) ]] ;;
            /*) [[ -e $need ]] ;;
            *) command -v "$need" >/dev/null ;;
        esac || echo "$need $package"
    done <"$root/scripts/lib/system-packages.txt"
}

# Debian ships venv and the shared library apart from Python itself.
_is_debians_python() {
    [[ -z ${PYTHON:-} && -e /etc/debian_version && $(command -v python3 || echo /bin/) =~ ^(/usr)?/bin/ ]]
}

_apt() {
    local as_root=()
    if ((EUID != 0)); then
        command -v sudo >/dev/null || return
        as_root=(sudo)
    fi
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -qq -o DPkg::Lock::Timeout=600 -o Acquire::Retries=3 "$@" </dev/null >&2
}
