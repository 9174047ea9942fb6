//! One memory file: what its name and its comments say, and its words.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use wifi_ldpc_formats::text::Lines;

use super::layout::{HEADER_START, Header, Packing};
use super::words::Words;
use crate::VectorError;
use crate::field::{Given, Type};

/// Each kind of vector, and the field that is its first input.
const MAIN_INPUTS: [(&str, &str); 3] =
    [("encode-", "payload"), ("decode-", "llrs"), ("packet-", "psdu")];

/// A file named `STEM.FIELD.mem`, or `STEM.FIELD.ANYTHING.mem`.
#[derive(Clone, Debug)]
pub struct MemoryFile {
    pub(super) path: PathBuf,
    pub(super) stem: String,
    pub(super) field: String,
    pub(super) header: Option<Header>,
    /// The vectors that its comments name.
    names: Vec<String>,
    words: Words,
}

/// The stem and the field in a file's name.
fn split_name(path: &Path) -> Option<(&str, &str)> {
    let (stem, rest) = path.file_name()?.to_str()?.split_once('.')?;
    let (field, _) = rest.split_once('.')?;
    MAIN_INPUTS.iter().any(|(kind, _)| stem.starts_with(kind)).then_some((stem, field))
}

impl MemoryFile {
    /// Whether `path` is named as a memory file: by its extension, or by a stem and a field.
    pub fn is_named_as_one(path: &Path) -> bool {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("mem" | "memh" | "hex") => true,
            Some("json") => false,
            _ => split_name(path).is_some(),
        }
    }

    /// The file at `path`, which holds `text`.
    ///
    /// # Errors
    /// If its name has no stem and field, or `$readmemh` could not read it.
    pub fn parse(path: &Path, text: &[u8]) -> Result<Self, VectorError> {
        let Some((stem, field)) = split_name(path) else {
            return Err(VectorError(format!(
                "{}: its name does not say what it holds: name it as `vectors` would, as in \
                 encode-648-12.codeword.mem, or move it out of the folder",
                path.display()
            )));
        };
        let mut file = Self {
            path: path.into(),
            stem: stem.into(),
            field: field.into(),
            header: None,
            names: Vec::new(),
            words: Words::default(),
        };
        file.words = Words::read(text).map_err(|error| file.error(error))?;
        file.read_comments(text).map_err(|error| file.error(error))?;
        Ok(file)
    }

    fn read_comments(&mut self, text: &[u8]) -> Result<(), VectorError> {
        let name_start = format!("{}-", self.stem);
        let mut lines = Lines::of_document(text)?;
        while let Some(line) = lines.next_line()? {
            let line = line.raw.trim_start_matches('\u{feff}').trim();
            if let Some(json) = line.strip_prefix(HEADER_START).filter(|json| json.starts_with('{'))
            {
                let header = Header::from_json(json);
                self.header =
                    Some(header.map_err(|error| VectorError(format!("header: {error}")))?);
            } else if let Some((name, _)) = line.strip_prefix("// ").and_then(|c| c.split_once(':'))
                && name.starts_with(&name_start)
            {
                self.names.push(name.into());
            }
        }
        Ok(())
    }

    /// Where its inputs would be in its own folder, unless they are among `files` already.
    pub fn missing_inputs(&self, files: &[Self]) -> Vec<PathBuf> {
        if files.iter().any(|file| file.stem == self.stem && file.is_main_input()) {
            return Vec::new();
        }
        let main = MAIN_INPUTS.iter().filter(|(kind, _)| self.stem.starts_with(kind));
        let fields = main.map(|(_, field)| *field).chain(["seed"]);
        fields.map(|field| self.path.with_file_name(format!("{}.{field}.mem", self.stem))).collect()
    }

    /// The path that it was read from.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn error(&self, cause: impl Display) -> VectorError {
        VectorError(format!("{}: {cause}", self.path.display()))
    }

    pub(super) fn is_main_input(&self) -> bool {
        MAIN_INPUTS.iter().any(|&(kind, field)| self.stem.starts_with(kind) && self.field == field)
    }

    /// Whether it has the scrambler seeds of the packets whose PSDUs are in `psdu`.
    pub(super) fn is_seed_for(&self, psdu: &Path) -> bool {
        let is_same_set = split_name(psdu) == Some((&self.stem, "psdu"));
        self.field == "seed" && is_same_set && self.path.parent() == psdu.parent()
    }

    /// The names of the vectors in a file of inputs, from its comments if it has any.
    pub(super) fn vector_names(&self, packing: Packing) -> Result<Vec<String>, VectorError> {
        let used = self.words.used().max(self.names.len() * packing.words());
        if used == 0 {
            return Err(self.error("it has no vectors"));
        }
        if used > self.words.listed() || !used.is_multiple_of(packing.words()) {
            return Err(self.error(format!("words are missing, as each vector has {packing}")));
        }
        let count = used / packing.words();
        if self.names.len() == count {
            return Ok(self.names.clone());
        }
        Ok((0..count).map(|index| format!("{}-{index}", self.stem)).collect())
    }

    /// One vector's values, from the word at `first`. They stop short where a word is missing.
    pub(super) fn values(
        &self,
        first: usize,
        packing: Packing,
        value_type: Type,
    ) -> Result<Vec<Given>, VectorError> {
        self.words.values(first, packing, value_type).map_err(|error| self.error(error))
    }

    /// Refuses words beyond the last vector's, which would otherwise go unchecked.
    pub(super) fn check_ends_at(&self, end: usize, packing: Packing) -> Result<(), VectorError> {
        let used = self.words.used();
        if used <= end {
            return Ok(());
        }
        Err(self.error(format!(
            "it has {used} words, and the inputs call for {end}, of {} bits each: \
             `vectors --bus` chooses the width",
            packing.word_bits()
        )))
    }
}
