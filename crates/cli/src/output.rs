//! Where results go. A file appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::TempPath;

/// Standard output, or a file that takes its name only at [`commit`](Self::commit).
pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    name: String,
    /// The temporary file, and the path that it will replace.
    pending: Option<(TempPath, PathBuf)>,
}

impl Output {
    pub(crate) fn create(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::new(io::stdout(), "standard output".into(), None));
        };
        Self::create_file(path).with_context(|| format!("cannot write {}", path.display()))
    }

    fn new(
        writer: impl Write + Send + 'static,
        name: String,
        pending: Option<(TempPath, PathBuf)>,
    ) -> Self {
        Self { writer: BufWriter::with_capacity(1 << 16, Box::new(writer)), name, pending }
    }

    fn create_file(path: &Path) -> io::Result<Self> {
        let (name, existing) = (path.display().to_string(), fs::metadata(path).ok());
        // A device or a pipe cannot be replaced, nor can the file that /dev/stdout stands for.
        if existing.as_ref().is_some_and(|existing| !existing.is_file())
            || path.starts_with("/dev/fd")
            || path == Path::new("/dev/stdout")
        {
            return Ok(Self::new(File::options().append(true).open(path)?, name, None));
        }
        let target = fs::canonicalize(path).unwrap_or(path.to_owned());
        let folder = target.parent().unwrap_or(Path::new("."));
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".wifi-ldpc-")
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        crate::interrupt::remove_on_exit(&temporary);
        if let Some(existing) = existing {
            // The folder's permissions would let a read-only file be replaced.
            File::options().write(true).open(&target)?;
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self::new(file, name, Some((temporary, target))))
    }

    /// Completes the output. Without this, a file is left as it was.
    pub(crate) fn commit(mut self) -> Result<()> {
        self.flush()?;
        drop(self.writer);
        match self.pending {
            Some((temporary, target)) => {
                temporary.persist(target).with_context(|| format!("cannot write {}", self.name))
            }
            None => Ok(()),
        }
    }

    /// Writes a whole output at once.
    pub(crate) fn save(path: Option<&Path>, text: &str) -> Result<()> {
        let mut output = Self::create(path)?;
        output.write_all(text.as_bytes())?;
        output.commit()
    }

    fn named(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", self.name))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|error| self.named(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|error| self.named(error))
    }
}
