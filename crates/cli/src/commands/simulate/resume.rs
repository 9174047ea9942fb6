//! The file that `--resume` keeps up to date. Several runs, such as shards, may share one.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use wifi_ldpc_formats::text::read_document;
use wifi_ldpc_sim::Record;

use crate::files::{self, Use};
use crate::output::{self, Output};
use crate::platform::Lock;

pub(super) struct ResumeFile {
    path: PathBuf,
    /// Its records when this run last read or wrote it.
    records: Vec<Record>,
}

impl ResumeFile {
    /// Reads the file, if there is one yet.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let mut records = Vec::new();
        if path != Path::new("-") {
            files::claim(path, Use::Replace)?;
        }
        match File::open(path) {
            Ok(file) => records = read(file, path)?,
            // On Windows it is also missing for a moment while another run replaces it.
            Err(error) if error.kind() == ErrorKind::NotFound || !path.exists() => {}
            Err(error) => return Err(error).context(format!("cannot read {}", path.display())),
        }
        Ok(Self { path: path.to_owned(), records })
    }

    pub(super) fn records(&self) -> &[Record] {
        &self.records
    }

    /// What to carry on from, for a point that would otherwise start as `fresh`.
    pub(super) fn progress_of(&self, fresh: &Record) -> Option<&Record> {
        // A merge of uneven shards has no shard. It is found, so that it is refused.
        let same_frames = |old: &Record| old.shard == fresh.shard || old.shard.is_none();
        self.records.iter().find(|old| old.same_point(fresh) && same_frames(old))
    }

    /// Stores `record`, and keeps whatever other runs have stored in the meantime.
    pub(super) fn save(&mut self, record: &Record) -> Result<()> {
        if output::is_stream(&self.path) {
            keep_furthest(&mut self.records, record);
            return Output::save(Some(&self.path), &self.to_json());
        }
        let cannot_write = format!("cannot write {}", self.path.display());
        let (_lock, file) =
            Lock::take(&output::target_of(&self.path)).context(cannot_write.clone())?;
        for stored in read(file, &self.path)? {
            keep_furthest(&mut self.records, &stored);
        }
        keep_furthest(&mut self.records, record);
        output::replace_durably(&self.path, &self.to_json()).context(cannot_write)
    }

    fn to_json(&self) -> String {
        self.records.iter().map(|record| record.to_json() + "\n").collect()
    }
}

fn read(file: File, path: &Path) -> Result<Vec<Record>> {
    let text = read_document(file).with_context(|| format!("cannot read {}", path.display()))?;
    Record::read_all(&text).with_context(|| path.display().to_string())
}

/// Adds `new` to `records`. Two runs of one shard count the same frames in the same order, so the
/// one that got further holds all that the other does.
fn keep_furthest(records: &mut Vec<Record>, new: &Record) {
    let same_frames = |old: &&mut Record| {
        old.same_point(new) && old.shard == new.shard && (new.shard.is_some() || **old == *new)
    };
    match records.iter_mut().find(same_frames) {
        Some(old) if old.counts.frames <= new.counts.frames => *old = new.clone(),
        Some(_) => {}
        None => records.push(new.clone()),
    }
}
