//! Counts verdicts, and prints the mismatches.

use std::collections::HashMap;
use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use wifi_ldpc_conformance::{Judged, Verdict};

use crate::output::Output;
use crate::printable::printable;

/// The verdict on each vector so far.
#[derive(Default)]
pub(super) struct Tally {
    verdicts: Vec<Verdict>,
    /// The indexes in `verdicts` of the JSON vectors that no memory file has repeated yet.
    unpaired: HashMap<u64, usize>,
}

/// The type of file that vectors come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Json,
    Memory,
}

impl Tally {
    /// Adds the vectors of `source`, each with the file to name if it does not match.
    ///
    /// A vector that is in a JSON file and in memory files counts once, and must match in both.
    pub(super) fn add(
        &mut self,
        origin: Origin,
        source: &Path,
        vectors: Vec<(impl AsRef<Path>, Judged)>,
        output: &mut Output,
    ) -> Result<()> {
        ensure!(
            vectors.iter().any(|(_, judged)| judged.verdict != Verdict::NotJudged),
            "{}: no payload can be judged, as our decoder fails on every input: raise --ebn0",
            source.display()
        );
        for (file, Judged { name, fingerprint, verdict }) in vectors {
            if let Verdict::Mismatch(mismatch) = &verdict {
                let line = format!("{}: vector {name}: {mismatch}", file.as_ref().display());
                writeln!(output, "{}", printable(&line))?;
            }
            if origin == Origin::Json {
                self.unpaired.insert(fingerprint, self.verdicts.len());
            } else if let Some(twin) = self.unpaired.remove(&fingerprint) {
                if !matches!(self.verdicts[twin], Verdict::Mismatch(_)) {
                    self.verdicts[twin] = verdict;
                }
                continue;
            }
            self.verdicts.push(verdict);
        }
        Ok(())
    }

    pub(super) fn matching(&self) -> usize {
        self.verdicts.iter().filter(|&verdict| *verdict == Verdict::Match).count()
    }

    pub(super) fn not_judged(&self) -> usize {
        self.verdicts.iter().filter(|&verdict| *verdict == Verdict::NotJudged).count()
    }

    pub(super) fn judged(&self) -> usize {
        self.verdicts.len() - self.not_judged()
    }
}
