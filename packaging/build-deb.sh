#!/bin/bash
# build-deb.sh [SIMAVR_SONAME]: builds the Debian package. mk/install.mk sets the variables.
set -euo pipefail
umask 022

version=${PANELSIM_VERSION:?}
architecture=$(dpkg --print-architecture)
package=${DEB_FOLDER:-${PANELSIM_BUILD:?}}/panelsim_${version}_$architecture.deb
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/panelsim

mkdir -p "$root/usr" "$root/DEBIAN"
packaging/stage.sh "$root/usr" /usr
binaries=("$root/usr/bin/panelsim" "$root/usr/lib/libpanelsim.so.$version" "$root"/usr/lib/panelsim/*.so)
strip --strip-unneeded "${binaries[@]}"
strip --strip-debug "$root/usr/lib/libpanelsim.a"
chmod 644 "$root"/usr/lib/panelsim/*.so
gzip -9n "$root/usr/share/man/man1/panelsim.1"

printf 'Source: panelsim\n\nPackage: panelsim\nArchitecture: any\n' >"$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps -O --warnings=0 "${binaries[@]}" | sed 's/^shlibs:Depends=//')
# What is loaded only when it is needed, which dpkg-shlibdeps cannot see.
loaded="libsdl2-2.0-0, libsdl2-ttf-2.0-0, libfontconfig1, fonts-lato, fonts-dejavu-core${1:+, ${1/.so./}}"

cat >"$root/DEBIAN/control" <<EOF
Package: panelsim
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The panelsim authors} <${DEBEMAIL:-maintainers@panelsim.invalid}>
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: $linked, $loaded
Recommends: verilator (>= 5), g++, make, python3
Suggests: bash-completion, parallel, libcjson-dev, libpng-dev, zlib1g-dev
Section: electronics
Priority: optional
Description: simulator of display controllers
 Shows what the glass of an ST7789V2, ST7272A, ST7262, IL3829 or A035VL01 would
 show, and says what is wrong with the traffic. It plays captures, and runs
 Linux programs, Arduino sketches, AVR firmware, Verilog and regression suites.
EOF
echo "libpanelsim ${PANELSIM_SONAME##*.} panelsim (>= $version)" >"$root/DEBIAN/shlibs"
echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
(cd "$root" && find usr -type f -print0 | LC_ALL=C sort -z | xargs -0 md5sum >DEBIAN/md5sums)

dpkg-deb --root-owner-group --build "$root" "$work/panelsim.deb" >/dev/null
mv "$work/panelsim.deb" "$package"
echo "Built $package"
