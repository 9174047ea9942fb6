//! Reads a vector file so that an error names its own line and key.
//!
//! serde reads an enum that is tagged by a key from a copy, which has lost both. So each vector
//! is split into its keys here, and their values stay slices of the file.

use std::cell::Cell;
use std::fmt;

use serde::Deserialize;
use serde::de::value::MapDeserializer;
use serde::de::{DeserializeOwned, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::{VECTOR_VERSION, Vector, VectorError, VectorFile};

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Outline<'a> {
    version: u32,
    #[serde(default)]
    description: String,
    #[serde(borrow)]
    vectors: Vec<&'a RawValue>,
}

#[derive(Deserialize)]
struct Tagged {
    kind: Kind,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Encode,
    Decode,
    Packet,
}

pub(crate) fn read_file(text: &str) -> Result<VectorFile, VectorError> {
    check_version(text)?;
    let Outline { version, description, vectors } = serde_json::from_str(text)?;
    let vectors = vectors.iter().map(|vector| read_vector(text, vector));
    Ok(VectorFile { version, description, vectors: vectors.collect::<Result<_, _>>()? })
}

/// Reads only the version, so that a newer file is not blamed for its new keys.
pub(crate) fn check_version(text: &str) -> Result<(), VectorError> {
    let Versioned { version } = serde_json::from_str(text)
        .map_err(|error| VectorError(format!("this is not a vector file: {error}")))?;
    if (1..=VECTOR_VERSION).contains(&version) {
        return Ok(());
    }
    Err(VectorError(format!(
        "the file has version {version}, and this release reads versions 1 to {VECTOR_VERSION}"
    )))
}

fn read_vector(file: &str, vector: &RawValue) -> Result<Vector, VectorError> {
    let Entries(mut entries) =
        serde_json::from_str(vector.get()).map_err(|error| located(file, vector, None, &error))?;
    let Tagged { kind } = read_entries(file, vector, &entries)?;
    entries.retain(|(key, _)| key != "kind");
    Ok(match kind {
        Kind::Encode => Vector::Encode(read_entries(file, vector, &entries)?),
        Kind::Decode => Vector::Decode(read_entries(file, vector, &entries)?),
        Kind::Packet => Vector::Packet(read_entries(file, vector, &entries)?),
    })
}

type Entry<'a> = (String, &'a RawValue);

fn read_entries<T: DeserializeOwned>(
    file: &str,
    vector: &RawValue,
    entries: &[Entry<'_>],
) -> Result<T, VectorError> {
    // The entry that is being read. Past the last one, an error is about the whole vector.
    let current = Cell::new(None);
    let mut remaining = entries.iter();
    let watched = std::iter::from_fn(|| {
        current.set(remaining.next());
        current.get().map(|(key, value)| (key.as_str(), *value))
    });
    T::deserialize(MapDeserializer::new(watched)).map_err(|error| match current.get() {
        Some((key, value)) => located(file, value, Some(key), &error),
        None => located(file, vector, None, &error),
    })
}

/// An error that arose in `part`, which is a slice of `file`.
fn located(
    file: &str,
    part: &RawValue,
    key: Option<&str>,
    error: &serde_json::Error,
) -> VectorError {
    let offset = part.get().as_ptr().addr().saturating_sub(file.as_ptr().addr());
    let lines_before = file.bytes().take(offset).filter(|&byte| byte == b'\n').count();
    let line = lines_before + error.line().max(1);

    let message = error.to_string();
    let place_in_part = format!(" at line {} column {}", error.line(), error.column());
    let cause = message.strip_suffix(&place_in_part).unwrap_or(&message);
    VectorError(match key {
        Some(key) => format!("line {line}, key {key:?}: {cause}"),
        None => format!("line {line}: {cause}"),
    })
}

/// An object's entries in order. Unlike a map it keeps a repeated key, which is then an error.
struct Entries<'a>(Vec<Entry<'a>>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Entries(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a vector, in braces")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
