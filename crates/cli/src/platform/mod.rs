//! What differs between Unix's files and Windows'. Both modules have the same items.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub(crate) use system::{Identity, Lock, comparable, is_device, replace};
