//! Files on Windows, where names ignore case, and an open file may refuse to be replaced.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::windows::fs::OpenOptionsExt;
use std::path::{Component, Path, PathBuf, Prefix};
use std::time::Duration;

use winapi_util::AsHandleRef;

const ERROR_SHARING_VIOLATION: i32 = 32;
const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;

/// Tells a regular file from all others, whatever its names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Identity {
    volume: u64,
    index: u64,
}

impl Identity {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        // Opening a pipe would connect to it.
        if is_device(path) {
            return None;
        }
        Self::of_stream(File::options().access_mode(0).open(path).ok()?)
    }

    pub(crate) fn of_stream(stream: impl AsHandleRef) -> Option<Self> {
        let is_stored = winapi_util::file::typ(&stream).ok()?.is_disk();
        let information = winapi_util::file::information(&stream).ok()?;
        let (volume, index) = (information.volume_serial_number(), information.file_index());
        // Some network file systems give every file the index 0.
        (is_stored && index != 0).then_some(Self { volume, index })
    }
}

/// A form in which two spellings of one path are equal.
pub(crate) fn comparable(path: PathBuf) -> PathBuf {
    path.to_string_lossy().to_uppercase().into()
}

/// Whether `path` is a device such as NUL, a pipe, or anything else that is not a regular file.
pub(crate) fn is_device(path: &Path) -> bool {
    // This makes NUL into \\.\NUL.
    let absolute = std::path::absolute(path).unwrap_or_default();
    match absolute.components().next() {
        Some(Component::Prefix(start)) if matches!(start.kind(), Prefix::DeviceNS(_)) => true,
        _ => fs::metadata(path).is_ok_and(|existing| !existing.is_file()),
    }
}

/// Puts the file `new` in the place of `target`.
pub(crate) fn replace(new: &Path, target: &Path) -> io::Result<()> {
    match fs::rename(new, target) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {}
        result => return result,
    }
    // The target may be open, as a command's own input is. Not every file system can replace such
    // a file, but it can be moved aside.
    let aside = new.with_added_extension("old");
    fs::rename(target, &aside)?;
    if let Err(error) = fs::rename(new, target) {
        fs::rename(&aside, target)?;
        return Err(error);
    }
    // The output is complete, whether or not the old file can be removed.
    let _ = fs::remove_file(aside);
    Ok(())
}

/// Keeps other runs from saving to a file until it is dropped.
///
/// A lock on the file itself would also keep it from being read or replaced. So this is a second
/// file that only one run can open, and that the system removes when that run closes it or dies.
pub(crate) struct Lock {
    _file: File,
}

impl Lock {
    /// Waits for the lock on `path`, and opens or creates that file for reading.
    pub(crate) fn take(path: &Path) -> io::Result<(Self, File)> {
        let lock = Self::wait_for(&path.with_added_extension("wifi-ldpc-lock"))?;
        let file =
            File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        Ok((lock, file))
    }

    fn wait_for(lock_path: &Path) -> io::Result<Self> {
        const MOST_DENIALS: usize = 100;
        let mut options = File::options();
        options.write(true).create(true).truncate(false);
        options.share_mode(0).custom_flags(FILE_FLAG_DELETE_ON_CLOSE);

        let mut denials = 0;
        loop {
            match options.open(lock_path) {
                Ok(file) => return Ok(Self { _file: file }),
                Err(error) if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION) => {}
                // Access is also denied for a moment while the last run's lock is being removed.
                Err(error)
                    if error.kind() == ErrorKind::PermissionDenied && denials < MOST_DENIALS =>
                {
                    denials += 1;
                }
                Err(error) => return Err(error),
            }
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}
