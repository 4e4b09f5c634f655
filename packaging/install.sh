#!/bin/bash
# install.sh install|uninstall. An installation lists its own files, so exactly those are removed later, whatever the
# version. mk/install.mk sets the variables.
set -euo pipefail
umask 022

prefix=$(realpath -ms -- "${PANELSIM_PREFIX/#\~/$HOME}/")
root=${PANELSIM_DESTDIR/#\~/$HOME}${prefix%/}
list=lib/panelsim/installed-files

# Those of the listed files that come on standard input.
remove_files() {
    local file
    while IFS= read -r file; do
        rm -f -- "$root/$file"
    done
    for folder in lib/panelsim lib/cmake/panelsim share/doc/panelsim; do
        if [ -d "$root/$folder" ]; then
            find "$root/$folder" -type d -empty -delete
        fi
    done
}

refresh_linker_cache() {
    if [ -z "$PANELSIM_DESTDIR" ] && [ "$(id -u)" -eq 0 ] && [[ $prefix == /usr || $prefix == /usr/local ]]; then
        PATH=$PATH:/sbin ldconfig || true
    fi
}

install_files() {
    if ! mkdir -p "$root/bin" || [ ! -w "$root/bin" ]; then
        echo "Cannot write to $root: use sudo, or choose another place with PREFIX=\$HOME/.local" >&2
        exit 1
    fi
    stage=$(mktemp -d)
    trap 'rm -rf "$stage"' EXIT
    packaging/stage.sh "$stage" "$prefix"
    touch "$stage/$list"
    find "$stage" ! -type d -printf '%P\n' | LC_ALL=C sort >"$stage/$list"
    if [ -f "$root/$list" ]; then
        LC_ALL=C comm -23 "$root/$list" "$stage/$list" | remove_files
    fi
    # Folders that exist keep their modes, and may be links.
    find "$stage" -type d -printf '%P\n' | while IFS= read -r folder; do mkdir -p "$root/$folder"; done
    while IFS= read -r file; do
        cp -P --remove-destination "$stage/$file" "$root/$file"
    done <"$stage/$list"
    echo "Installed panelsim under $root"
}

if [ "$1" = install ]; then
    install_files
elif [ -f "$root/$list" ]; then
    remove_files <<<"$(<"$root/$list")"
    echo "Removed panelsim from $root"
else
    echo "panelsim is not installed under $root; PREFIX and DESTDIR must be those of 'make install'"
fi
refresh_linker_cache
