//! The library's version. tests/header.rs writes the same one into the header's macros.

use std::ffi::c_char;

/// The version of the library that is running, such as "0.1.0". `WIFI_LDPC_VERSION` is the
/// header's. The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn wifi_ldpc_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
