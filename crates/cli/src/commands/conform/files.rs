//! Finds and reads the files that `conform` is given.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use wifi_ldpc_conformance::memory::MemoryFile;
use wifi_ldpc_conformance::{BUILTIN, VectorFile};
use wifi_ldpc_formats::text::MAX_DOCUMENT;

use crate::args::read_document;

/// Everything that was named, or is in a folder that was named.
#[derive(Default)]
pub(super) struct Files {
    pub(super) json: Vec<(PathBuf, VectorFile)>,
    pub(super) memories: Vec<MemoryFile>,
    /// What else the folders hold.
    pub(super) others: Vec<PathBuf>,
}

impl Files {
    pub(super) fn builtin() -> Result<Self> {
        let mut files = Self::default();
        for (name, text) in BUILTIN {
            files.add_json(Path::new(name), text)?;
        }
        Ok(files)
    }

    pub(super) fn read(paths: &[PathBuf]) -> Result<Self> {
        let mut files = Self::default();
        for path in paths {
            if path.is_dir() {
                files.add_folder(path)?;
            } else if MemoryFile::is_named_as_one(path) {
                files.add_memory(path)?;
            } else {
                files.add_json(path, &read_document(path)?)?;
            }
        }
        // Results that were named by themselves are checked against the inputs beside them.
        for index in 0..files.memories.len() {
            for path in files.memories[index].missing_inputs(&files.memories) {
                if path.exists() {
                    files.add_memory(&path)?;
                }
            }
        }
        Ok(files)
    }

    fn add_folder(&mut self, folder: &Path) -> Result<()> {
        let paths = list(folder).with_context(|| format!("cannot read {}", folder.display()))?;
        let entries = paths.len();
        let others_before = self.others.len();
        for path in paths {
            if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) {
                self.add_json(&path, &read_document(&path)?)?;
            } else if MemoryFile::is_named_as_one(&path) {
                self.add_memory(&path)?;
            } else {
                self.others.push(path);
            }
        }
        let found_any = self.others.len() - others_before < entries;
        ensure!(found_any, "{} has no .json files, and no .mem files", folder.display());
        Ok(())
    }

    fn add_json(&mut self, path: &Path, text: &str) -> Result<()> {
        let file = VectorFile::from_json(text).with_context(|| path.display().to_string())?;
        ensure!(!file.vectors.is_empty(), "{} has no vectors", path.display());
        self.json.push((path.into(), file));
        Ok(())
    }

    fn add_memory(&mut self, path: &Path) -> Result<()> {
        if self.memories.iter().any(|file| file.path() == path) {
            return Ok(());
        }
        let mut text = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_DOCUMENT as u64 + 1).read_to_end(&mut text))
            .with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(text.len() <= MAX_DOCUMENT, "{} is larger than 128 MiB", path.display());
        self.memories.push(MemoryFile::parse(path, &text)?);
        Ok(())
    }
}

fn list(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}
