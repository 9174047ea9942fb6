#!/bin/sh
# Builds libwifi_ldpc, and installs it with its header and its pkg-config file.
# Usage: crates/capi/install.sh [PREFIX]     (the default is /usr/local, and DESTDIR is honoured)
set -eu
here=$(cd "$(dirname "$0")" && pwd)
prefix=${1:-/usr/local}
case $prefix in /*) ;; *) prefix=$PWD/$prefix ;; esac
root=${DESTDIR:-}$prefix
built=${CARGO_TARGET_DIR:-$here/../../target}

cargo build --release --manifest-path "$here/Cargo.toml" --target-dir "$built"
version=$(cargo pkgid --manifest-path "$here/Cargo.toml" | sed 's/.*[@#]//')

mkdir -p "$root/include" "$root/lib/pkgconfig"
cp "$here/include/wifi_ldpc.h" "$root/include/"
for ending in a so dylib; do
    library=$built/release/libwifi_ldpc.$ending
    if [ -f "$library" ]; then install -m 644 "$library" "$root/lib/"; fi
done
sed -e "s|@PREFIX@|$prefix|" -e "s|@VERSION@|$version|" "$here/wifi_ldpc.pc.in" \
    >"$root/lib/pkgconfig/wifi_ldpc.pc"
