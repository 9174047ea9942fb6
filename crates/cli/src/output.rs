//! Where results go. A file appears under its name whole or not at all, and what was written
//! before an error is kept in the folder for temporary files.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result};
use tempfile::TempPath;

use crate::files::{self, Use};
use crate::platform::{self, Identity};

/// Standard output, or a file that takes its name only at [`commit`](Self::commit).
pub(crate) struct Output {
    // This comes first, so that it is flushed and closed before `pending` is dropped.
    writer: BufWriter<Box<dyn Write + Send>>,
    name: String,
    pending: Pending,
}

/// A temporary file, and the path that it will replace. If it is dropped first, what it holds
/// is kept.
#[derive(Default)]
struct Pending(Option<(TempPath, PathBuf)>);

/// The files that hold the output of this command up to its error.
pub(crate) fn partial_files() -> MutexGuard<'static, Vec<PathBuf>> {
    static FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Drop for Pending {
    fn drop(&mut self) {
        let Some((temporary, _)) = self.0.take() else { return };
        let has_output = fs::metadata(&temporary).is_ok_and(|written| written.len() > 0);
        if has_output && let Ok(copy) = keep_copy(&temporary) {
            partial_files().push(copy);
        }
    }
}

/// A lasting copy among the system's temporary files. A command that fails leaves nothing in the
/// user's folder, where a script could take it for a result.
fn keep_copy(path: &Path) -> io::Result<PathBuf> {
    let mut copy = tempfile::Builder::new().prefix("wifi-ldpc-").suffix(".partial").tempfile()?;
    io::copy(&mut File::open(path)?, &mut copy)?;
    let (_, kept) = copy.keep()?;
    Ok(kept)
}

/// Whether `path` is written where it stands: a device, a pipe, or a stream that is open already,
/// such as /dev/stderr or /dev/fd/3. To replace the file behind that would empty someone's log.
pub(crate) fn is_stream(path: &Path) -> bool {
    let is_descriptor = |step: &PathBuf| {
        let folder = step.parent().unwrap_or(step);
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    };
    path == Path::new("-")
        || platform::is_device(path)
        || files::links_from(path).iter().any(is_descriptor)
}

/// A new file beside `target`, which may take its place.
fn temporary_for(target: &Path) -> io::Result<(File, TempPath)> {
    let folder = target.parent().unwrap_or(Path::new("."));
    let (file, temporary) = tempfile::Builder::new()
        .prefix(".wifi-ldpc-")
        .make_in(folder, |path| File::create_new(path))?
        .into_parts();
    crate::interrupt::remove_on_exit(&temporary);
    if let Ok(existing) = fs::metadata(target) {
        // The folder's permissions would let a read-only file be replaced.
        File::options().write(true).open(target)?;
        file.set_permissions(existing.permissions())?;
    }
    Ok((file, temporary))
}

/// The file that `path` leads to, so that a link to it stays a link.
pub(crate) fn target_of(path: &Path) -> PathBuf {
    files::links_from(path).pop().unwrap_or(path.to_owned())
}

/// Replaces a file that the caller has claimed. Even a power cut leaves the old or the new whole.
pub(crate) fn replace_durably(path: &Path, text: &str) -> io::Result<()> {
    let target = target_of(path);
    let (mut file, temporary) = temporary_for(&target)?;
    file.write_all(text.as_bytes())?;
    file.sync_all()?;
    drop(file);
    platform::replace(&temporary, &target)
}

impl Output {
    /// Fails if the file cannot be written, or has another job in this command.
    pub(crate) fn create(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            files::claim_standard_output()?;
            return Ok(Self::new(io::stdout(), "standard output".into()));
        };
        let name = path.display().to_string();
        let cannot_write = || format!("cannot write {}", path.display());
        if let Some(stream) = standard_stream_at(path) {
            files::claim(path, Use::Append)?;
            return Ok(Self::new(stream, name));
        }
        if is_stream(path) {
            files::claim(path, Use::Append)?;
            let stream = File::options().append(true).open(path).with_context(cannot_write)?;
            return Ok(Self::new(stream, name));
        }
        files::claim(path, Use::Replace)?;
        let target = target_of(path);
        let (file, temporary) = temporary_for(&target).with_context(cannot_write)?;
        let mut output = Self::new(file, name);
        output.pending = Pending(Some((temporary, target)));
        Ok(output)
    }

    fn new(writer: impl Write + Send + 'static, name: String) -> Self {
        let writer: Box<dyn Write + Send> = Box::new(writer);
        Self { writer: BufWriter::with_capacity(1 << 16, writer), name, pending: Pending(None) }
    }

    /// Completes the output. Without this, a file is left as it was.
    pub(crate) fn commit(mut self) -> Result<()> {
        self.flush()?;
        drop(self.writer);
        let Some((temporary, target)) = self.pending.0.take() else { return Ok(()) };
        if let Err(error) = platform::replace(&temporary, &target) {
            self.pending.0 = Some((temporary, target));
            return Err(error).with_context(|| format!("cannot write {}", self.name));
        }
        Ok(())
    }

    /// Writes a whole output at once.
    pub(crate) fn save(path: Option<&Path>, text: &str) -> Result<()> {
        let mut output = Self::create(path)?;
        output.write_all(text.as_bytes())?;
        output.commit()
    }

    /// Names the output in the error of a write. What it wrote may end anywhere, and may be what
    /// filled the disk, so that is not kept.
    fn failed(&mut self, error: io::Error) -> io::Error {
        if error.kind() != io::ErrorKind::Interrupted {
            self.pending.0 = None;
        }
        io::Error::new(error.kind(), format!("cannot write {}: {error}", self.name))
    }
}

/// Standard output or error, if it goes to the file at `path`. Writing through it keeps its place
/// in the file, which a second opening would not.
fn standard_stream_at(path: &Path) -> Option<Box<dyn Write + Send>> {
    let identity = Identity::of(path)?;
    if Identity::of_stream(io::stdout()) == Some(identity) {
        Some(Box::new(io::stdout()))
    } else if Identity::of_stream(io::stderr()) == Some(identity) {
        Some(Box::new(io::stderr()))
    } else {
        None
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| self.failed(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| self.failed(error))
    }
}
