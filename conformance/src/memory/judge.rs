//! Judges the results in memory files.

use std::path::{Path, PathBuf};

use super::MemoryFile;
use super::layout::Packing;
use super::set::{Set, gather};
use crate::case::{Case, DEEP_RESULTS, Depth, Setup};
use crate::field::{Field, Given};
use crate::{Judge, Judged, Vector, VectorError, Verdict};

/// The verdicts on one set of memory files.
#[derive(Clone, Debug)]
pub struct SetReport {
    /// The file that has the inputs.
    pub source: PathBuf,
    /// Each vector, with the file that has its mismatch, or else with `source`.
    pub vectors: Vec<(PathBuf, Judged)>,
    /// Files of other results, if only payloads were to be judged.
    pub passed_over: Vec<PathBuf>,
}

/// A file of results, and how far it has been read.
struct Cursor<'a> {
    file: &'a MemoryFile,
    word: usize,
    /// How the last vector that was read lay in it.
    packing: Option<Packing>,
}

impl Cursor<'_> {
    /// Whether the file has a decoder's layers, and so more words for more iterations.
    fn has_layers(&self) -> bool {
        ["q", "r", "p"].contains(&&*self.file.field)
    }
}

impl Judge {
    /// Judges every one of `files`. `json` has the vectors of any JSON files that came with them,
    /// each with its file's path, which stand in for whatever the memory files leave out.
    ///
    /// # Errors
    /// If a file is of no known field, results have no inputs or inputs no results, or a file has
    /// more or wider words than its layout.
    pub fn memories(
        &self,
        files: &[MemoryFile],
        json: &[(&Path, &Vector)],
    ) -> Result<Vec<SetReport>, VectorError> {
        gather(files, json)?.iter().map(|set| self.set(set)).collect()
    }

    fn set(&self, set: &Set<'_>) -> Result<SetReport, VectorError> {
        let is_payload = |file: &MemoryFile| ["payload", "codeword"].contains(&&*file.field);
        let payloads_alone = self.payloads_alone && set.setup.stem().starts_with("decode");
        let (judged, passed_over): (Vec<&MemoryFile>, Vec<&MemoryFile>) =
            set.results.iter().partition(|file| !payloads_alone || is_payload(file));
        if judged.is_empty() {
            return Err(VectorError(format!(
                "{}: no results were given for these inputs: the test bench must write {}.{}.mem",
                set.source.display(),
                set.setup.stem(),
                set.setup.main_result()
            )));
        }
        let depth = if payloads_alone {
            Depth::Payload
        } else if judged.iter().any(|file| DEEP_RESULTS.contains(&&*file.field)) {
            Depth::Full
        } else {
            Depth::Usual
        };

        let mut cursors: Vec<Cursor<'_>> =
            judged.into_iter().map(|file| Cursor { file, word: 0, packing: None }).collect();
        let mut vectors = Vec::new();
        for case in &set.cases {
            let (path, verdict) = self.case(set, case, depth, &mut cursors)?;
            let fingerprint = case.fingerprint();
            vectors.push((path, Judged { name: case.name.clone(), fingerprint, verdict }));
        }

        // A wrong decoder may run more layers. Refusing its files would hide where it went wrong.
        let has_failed = vectors.iter().any(|(_, one)| matches!(one.verdict, Verdict::Mismatch(_)));
        for cursor in cursors.iter().filter(|cursor| !(has_failed && cursor.has_layers())) {
            if let Some(packing) = cursor.packing {
                cursor.file.check_ends_at(cursor.word, packing)?;
            }
        }
        let passed_over = passed_over.iter().map(|file| file.path.clone()).collect();
        Ok(SetReport { source: set.source.clone(), vectors, passed_over })
    }

    /// Judges the vector at the cursors, and moves them past it.
    fn case(
        &self,
        set: &Set<'_>,
        case: &Case,
        depth: Depth,
        cursors: &mut [Cursor<'_>],
    ) -> Result<(PathBuf, Verdict), VectorError> {
        let z = set.setup.z()?;
        let starts: Vec<usize> = cursors.iter().map(|cursor| cursor.word).collect();
        let mut differences = Vec::new();
        let mut other_iterations = None;
        let mut verdict = if depth == Depth::Payload { Verdict::NotJudged } else { Verdict::Match };
        for (backend, source) in set.setup.runs(&self.backends) {
            let results = set.setup.results(case, depth, backend).map_err(|error| {
                VectorError(format!("{}: vector {}: {error}", set.source.display(), case.name))
            })?;
            for ours in results {
                let bits = ours.value_type.bits();
                let packing = set.layout.packing(&ours.name, ours.values.len(), bits, z);
                let cursors = cursors.iter_mut().zip(&starts);
                for (cursor, &start) in cursors.filter(|(cursor, _)| cursor.file.field == ours.name)
                {
                    let file = cursor.file;
                    let given = file.values(start, packing, ours.value_type)?;
                    differences.extend(ours.compare(&given, &source).map(|found| (file, found)));
                    cursor.word = start + packing.words();
                    cursor.packing = Some(packing);
                    if ours.judged > 0 {
                        verdict = Verdict::Match;
                    }
                    other_iterations = other_iterations.or(differing_iterations(&ours, &given));
                }
            }
        }

        // The next vector's layers follow as many iterations as the design says that it ran.
        if let (Some(iterations), Setup::Decode(code, decoder)) = (other_iterations, &set.setup) {
            let count = iterations * decoder.values_per_iteration(*code)?;
            for (cursor, start) in cursors.iter_mut().zip(starts) {
                if let Some(packing) = cursor.packing.filter(|_| cursor.has_layers()) {
                    cursor.word = start + count.div_ceil(packing.lanes);
                }
            }
        }
        if let Some(unknown) = &case.unknown {
            return Ok((set.source.clone(), Verdict::Mismatch(unknown.clone())));
        }
        Ok(match differences.into_iter().min_by_key(|(_, difference)| difference.layer) {
            Some((file, difference)) => (file.path.clone(), Verdict::Mismatch(difference.mismatch)),
            None => (set.source.clone(), verdict),
        })
    }
}

/// The number of iterations in a design's status, if it is not ours.
fn differing_iterations(ours: &Field, given: &[Given]) -> Option<usize> {
    let (&[_, Some(theirs), ..], "status") = (given, ours.name.as_str()) else { return None };
    usize::try_from(theirs).ok().filter(|_| theirs != ours.values[1])
}
