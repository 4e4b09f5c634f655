#!/bin/bash
# stage.sh FOLDER PREFIX: lays out in FOLDER every file of an installation that is to live under PREFIX.
# mk/install.mk sets the variables.
set -euo pipefail
umask 022

stage=$1
prefix=$2
build=${PANELSIM_BUILD:?}
version=${PANELSIM_VERSION:?}
soname=${PANELSIM_SONAME:?}
libs=${PANELSIM_LIBS:?}
read -ra resources <<<"${PANELSIM_RESOURCES:?}"

fill_in() {
    local text
    text=$(<"packaging/$1.in")
    text=${text//@VERSION@/"$version"}
    text=${text//@SONAME@/"$soname"}
    text=${text//@LIBS@/"$libs"}
    mkdir -p "$stage/$2"
    # In a pkg-config file, a bare # starts a comment.
    printf '%s\n' "${text//@PREFIX@/"${prefix//#/\\#}"}" >"$stage/$2/$1"
}

install -D -m 755 "$build/panelsim" "$stage/bin/panelsim"
install -D -m 644 "$build/include/panelsim.h" "$stage/include/panelsim.h"
install -D -m 644 "$build/libpanelsim.a" "$stage/lib/libpanelsim.a"
install -m 644 "$build/$soname" "$stage/lib/libpanelsim.so.$version"
ln -s "libpanelsim.so.$version" "$stage/lib/$soname"
ln -s "$soname" "$stage/lib/libpanelsim.so"
mkdir "$stage/lib/panelsim"
(cd "$build/resources" && cp -RL --parents "${resources[@]}" "$stage/lib/panelsim")

fill_in panelsim.pc lib/pkgconfig
fill_in panelsim-config.cmake lib/cmake/panelsim
fill_in panelsim-config-version.cmake lib/cmake/panelsim

install -D -m 644 packaging/completion.bash "$stage/share/bash-completion/completions/panelsim"
mkdir -p "$stage/share/man/man1" "$stage/share/doc/panelsim"
packaging/manual-page.sh "$build/panelsim" >"$stage/share/man/man1/panelsim.1"
cp -R README.md docs examples "$stage/share/doc/panelsim"
cp LICENSE "$stage/share/doc/panelsim/copyright"
chmod -R u=rwX,go=rX "$stage"
