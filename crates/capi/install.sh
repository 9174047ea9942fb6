#!/bin/sh
# Builds libwifi_ldpc, and installs it with its header, its pkg-config file and its CMake package.
# Usage: crates/capi/install.sh [PREFIX]     (the default is /usr/local)
#
# DESTDIR               a folder to stage the files in, for a package
# LIBDIR                the libraries' folder within PREFIX, such as lib/x86_64-linux-gnu
# WIFI_LDPC_WORKSPACE   another cargo workspace to build in, whose compiled crates it then shares
set -eu
here=$(cd "$(dirname "$0")" && pwd)
prefix=${1:-/usr/local}
case $prefix in /*) ;; *) prefix=$PWD/$prefix ;; esac
libdir=${LIBDIR:-lib}
libdir=${libdir#"$prefix"/}
libraries=${DESTDIR:-}$prefix/$libdir
headers=${DESTDIR:-}$prefix/include
built=${CARGO_TARGET_DIR:-$here/../../target}
version=$(sed -n 's/^#define WIFI_LDPC_VERSION "\(.*\)"/\1/p' "$here/include/wifi_ldpc.h")

# It changes only if a program that was linked to an earlier version could no longer run.
abi=0
# Only an installed library gets a soname, so a program can still run on one in cargo's own folder.
if [ "$(uname)" = Darwin ]; then
    plain=libwifi_ldpc.dylib
    soname=libwifi_ldpc.$abi.dylib
    file=libwifi_ldpc.$version.dylib
    naming=-Wl,-install_name,$prefix/$libdir/$soname
else
    plain=libwifi_ldpc.so
    soname=$plain.$abi
    file=$plain.$version
    naming=-Wl,-soname,$soname
fi
cargo rustc --release --manifest-path "${WIFI_LDPC_WORKSPACE:-$here}/Cargo.toml" \
    -p wifi-ldpc-capi --lib --target-dir "$built" -- -C "link-arg=$naming"
# That build has just given its soname to the copy in cargo's folder.
ln -sf "$plain" "$built/release/$soname"

mkdir -p "$headers" "$libraries/pkgconfig" "$libraries/cmake/wifi_ldpc"
install -m 644 "$here/include/wifi_ldpc.h" "$headers/"
install -m 644 "$built/release/libwifi_ldpc.a" "$libraries/"
install -m 644 "$built/release/$plain" "$libraries/$file"
ln -sf "$file" "$libraries/$soname"
ln -sf "$soname" "$libraries/$plain"

libdir_to_prefix=$(echo "$libdir" | sed 's|[^/][^/]*|..|g')
fill_in() {
    sed -e "s|@PREFIX@|$prefix|" -e "s|@LIBDIR@|$libdir|" -e "s|@VERSION@|$version|" \
        -e "s|@SONAME@|$soname|" -e "s|@LIBDIR_TO_PREFIX@|$libdir_to_prefix|" \
        "$here/package/$1.in" >"$libraries/$2/$1"
}
fill_in wifi_ldpc.pc pkgconfig
fill_in wifi_ldpc-config.cmake cmake/wifi_ldpc
fill_in wifi_ldpc-config-version.cmake cmake/wifi_ldpc
