//! The committed header is what cbindgen makes. `UPDATE_HEADER=1 cargo test` rewrites it.

use std::path::Path;

fn version_macros() -> String {
    let version = env!("CARGO_PKG_VERSION");
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    let minor = env!("CARGO_PKG_VERSION_MINOR");
    let patch = env!("CARGO_PKG_VERSION_PATCH");
    format!(
        "
// The version of this header. `wifi_ldpc_version()` gives the running library's.
#define WIFI_LDPC_VERSION \"{version}\"
#define WIFI_LDPC_VERSION_MAJOR {major}
#define WIFI_LDPC_VERSION_MINOR {minor}
#define WIFI_LDPC_VERSION_PATCH {patch}"
    )
}

#[test]
fn the_header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    config.after_includes = Some(version_macros());
    let mut header = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(root.join("src/lib.rs"))
        .generate()
        .unwrap()
        .write(&mut header);
    let path = root.join("include/wifi_ldpc.h");
    if std::env::var_os("UPDATE_HEADER").is_some() {
        std::fs::write(&path, &header).unwrap();
    }
    assert!(std::fs::read(path).unwrap() == header, "include/wifi_ldpc.h is out of date");
}
