#!/bin/sh
# Installs ShieldLab for this user, or with --uninstall removes it. Scenarios and settings are left alone.
set -eu

here=$(dirname -- "$(readlink -f -- "$0")")
program=$HOME/.local/lib/shieldlab
link=$HOME/.local/bin/shieldlab
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/shieldlab.desktop
file_type=$data/mime/packages/shieldlab.xml
icon=$data/icons/hicolor/256x256/apps/shieldlab.png
defaults=${XDG_CONFIG_HOME:-$HOME/.config}/mimeapps.list

has() { command -v "$1" >/dev/null; }

# A desktop entry escapes twice: as an argument, then as a string. xdg-open copes best without quotes.
as_exec_argument() {
    case $1 in *%*) printf 'env ' ;; esac # GLib looks for the program before it undoes %%
    case $1 in
        *[!A-Za-z0-9/._-]*) printf '"%s"' "$(printf %s "$1" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')" ;;
        *) printf %s "$1" ;;
    esac
}

refresh() {
    if has update-mime-database && has update-desktop-database; then
        mkdir -p "$data/mime/packages" "$data/applications"
        XDG_DATA_HOME=$data update-mime-database "$data/mime"
        update-desktop-database -q "$data/applications"
    else
        echo "Double-clicking a scenario needs the packages shared-mime-info and desktop-file-utils." >&2
    fi
}

install_it() {
    mkdir -p "${program%/*}" "${link%/*}" "${entry%/*}" "${file_type%/*}" "${icon%/*}" "${defaults%/*}"
    # Copied first, so that a full disk leaves the old version whole.
    rm -rf "$program.new"
    cp -RP "$here" "$program.new"
    rm -rf "$program"
    mv "$program.new" "$program"
    if [ ! -e "$link" ]; then
        ln -sf "$program/shieldlab" "$link"
    elif [ "$(readlink "$link")" != "$program/shieldlab" ]; then
        echo "$link is another copy of ShieldLab, and stays." >&2
    fi
    cp "$program/shieldlab.png" "$icon"
    cp "$program/desktop/shieldlab.xml" "$file_type"
    {
        grep -v '^Exec=' "$program/desktop/shieldlab.desktop"
        printf 'Exec=%s %%f\n' "$(as_exec_argument "$program/shieldlab")"
    } >"$entry"
    refresh
    if has xdg-mime; then xdg-mime default shieldlab.desktop application/x-shieldlab || true; fi
    echo "ShieldLab is in your applications menu, and opens .shieldlab files. You can delete the download."
    echo "To remove it, run: \"$program/install.sh\" --uninstall"
}

uninstall_it() {
    if [ "$(readlink "$link")" = "$program/shieldlab" ]; then rm "$link"; fi
    rm -rf "$program" "$entry" "$file_type" "$icon"
    if [ -f "$defaults" ]; then
        sed -i --follow-symlinks '\|^application/x-shieldlab=shieldlab.desktop;*$|d' "$defaults"
    fi
    refresh
    echo "ShieldLab is removed."
}

case $* in
    "") install_it ;;
    --uninstall) uninstall_it ;;
    *) echo "usage: install.sh [--uninstall]" >&2 && exit 2 ;;
esac
