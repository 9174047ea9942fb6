//! Files on Unix.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// Tells a regular file from all others, whatever its names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Identity {
    device: u64,
    inode: u64,
}

impl Identity {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        Self::from_metadata(&fs::metadata(path).ok()?)
    }

    pub(crate) fn of_stream(stream: impl AsFd) -> Option<Self> {
        let file = File::from(stream.as_fd().try_clone_to_owned().ok()?);
        Self::from_metadata(&file.metadata().ok()?)
    }

    fn from_metadata(metadata: &Metadata) -> Option<Self> {
        metadata.is_file().then(|| Self { device: metadata.dev(), inode: metadata.ino() })
    }
}

/// A form in which two spellings of one path are equal.
pub(crate) fn comparable(path: PathBuf) -> PathBuf {
    path
}

/// Whether `path` is a device, a pipe, or anything else that exists and is not a regular file.
pub(crate) fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|existing| !existing.is_file())
}

/// Puts the file `new` in the place of `target`.
pub(crate) fn replace(new: &Path, target: &Path) -> io::Result<()> {
    fs::rename(new, target)
}

/// Keeps other runs from saving to a file until it is dropped.
pub(crate) struct Lock {
    _file: File,
}

impl Lock {
    /// Waits for the lock on `path`, and opens or creates that file for reading.
    pub(crate) fn take(path: &Path) -> io::Result<(Self, File)> {
        loop {
            let file =
                File::options().read(true).write(true).create(true).truncate(false).open(path)?;
            match file.lock() {
                // Some network file systems have no locks. A single run still works there.
                Err(error) if error.kind() == ErrorKind::Unsupported => {
                    return Ok((Self { _file: file.try_clone()? }, file));
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                other => other?,
            }
            // The run that held the lock may have put a new file in this one's place.
            if Identity::from_metadata(&file.metadata()?) == Identity::of(path) {
                return Ok((Self { _file: file.try_clone()? }, file));
            }
        }
    }
}
