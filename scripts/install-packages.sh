#!/bin/sh
# Installs those of the named Debian packages that are missing. On other systems, names them and carries on.
set -eu

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu, so nothing is installed for you. The next step needs the equivalents of:" >&2
    echo "  $*" >&2
    exit 0
fi

# shellcheck disable=SC2016 # the format is dpkg-query's
installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
missing=$(printf '%s\n' "$@" | sort -u | grep -vxF "$installed" | tr '\n' ' ')
[ -n "$missing" ] || exit 0

as_root() {
    if [ "$(id -u)" -eq 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        echo "There is no sudo here. As root, run: apt-get install $missing" >&2
        exit 1
    fi
}

echo "Installing $missing"
# One unreachable third-party source should not stop the install.
as_root apt-get update -qq || true
# shellcheck disable=SC2086 # one word for each package
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
