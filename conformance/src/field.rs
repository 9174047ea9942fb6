//! One input or result of a vector, as a list of values, and how two such lists differ.

use std::fmt;

use wifi_ldpc::Bits;

/// A value as a test bench gave it. `None` has an `x` or a `z` in it.
pub(crate) type Given = Option<i32>;

/// The type of a field's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Bit,
    /// Two's complement, of so many bits.
    Signed(u8),
    Unsigned(u8),
}

impl Type {
    pub(crate) fn bits(self) -> usize {
        match self {
            Self::Bit => 1,
            Self::Signed(bits) | Self::Unsigned(bits) => bits.into(),
        }
    }
}

/// What a field's indices stand for, so that a mismatch can say where it is.
#[derive(Clone, Debug)]
pub(crate) enum Positions {
    /// Things that are only counted, such as octets.
    Counted(&'static str),
    /// The bits of a codeword, in blocks of `z`.
    Blocks { z: usize },
    /// Blocks of `z` values, from each layer in turn.
    Layers { z: usize, blocks: Vec<LayerBlock> },
    /// The bits of OFDM symbols, so many in each.
    Symbols { bits: usize },
    /// I and Q for each symbol, stream and tone.
    Points { streams: usize, tones: usize },
    /// Each value is a stage of its own, with this name.
    Named(&'static [&'static str]),
}

/// Where a block of a layer dump comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LayerBlock {
    /// How many layers ran before this one.
    pub(crate) layer: usize,
    pub(crate) iteration: u16,
    pub(crate) row: usize,
    pub(crate) column: usize,
}

/// The values of one input or result, as this codec has them.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) value_type: Type,
    pub(crate) positions: Positions,
    pub(crate) values: Vec<i32>,
    /// How many of the first values are compared.
    pub(crate) judged: usize,
    /// Which of those may yet be anything. It is empty if none may.
    pub(crate) free: Vec<bool>,
}

/// The first position where this codec and a vector differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The field of the vector.
    pub stage: String,
    /// What differs in it.
    pub detail: String,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "stage {}: {}", self.stage, self.detail)
    }
}

impl Mismatch {
    pub(crate) fn new(stage: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { stage: stage.into(), detail: detail.into() }
    }
}

/// How a field differs from what was given for it.
#[derive(Clone, Debug)]
pub(crate) struct Difference {
    /// The layer that it is in. Other fields come after every layer.
    pub(crate) layer: usize,
    pub(crate) mismatch: Mismatch,
}

impl Difference {
    /// The one in the earliest layer, or else the first.
    pub(crate) fn earliest(differences: Vec<Self>) -> Option<Mismatch> {
        let earliest = differences.into_iter().min_by_key(|difference| difference.layer)?;
        Some(earliest.mismatch)
    }
}

impl Field {
    pub(crate) fn new<T: Into<i32>>(
        name: &str,
        value_type: Type,
        positions: Positions,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        let values: Vec<i32> = values.into_iter().map(Into::into).collect();
        Self {
            name: name.into(),
            value_type,
            positions,
            judged: values.len(),
            free: Vec::new(),
            values,
        }
    }

    pub(crate) fn bits(name: &str, positions: Positions, bits: &Bits) -> Self {
        Self::new(name, Type::Bit, positions, bits.iter().by_vals())
    }

    /// Compares the values with `given`, which may stop short. `source` follows our value in the
    /// text, as in " on avx2".
    pub(crate) fn compare(&self, given: &[Given], source: &str) -> Option<Difference> {
        let is_wrong = |&index: &usize| match given.get(index) {
            Some(Some(_)) if self.free.get(index) == Some(&true) => false,
            Some(Some(value)) => *value != self.values[index],
            Some(None) | None => true,
        };
        let first = (0..self.judged).find(is_wrong)?;
        let wrong = (first..self.judged).filter(is_wrong).count();
        let theirs = match given.get(first) {
            Some(Some(value)) => value.to_string(),
            Some(None) => "x or z".into(),
            None => "nothing".into(),
        };
        let values = format!("the vector has {theirs}, and we get {}{source}", self.values[first]);
        let tally = format!("{wrong} of {} wrong", self.judged);

        let mut stage = self.name.as_str();
        let mut layer = usize::MAX;
        let detail = match &self.positions {
            Positions::Counted(thing) => format!("first wrong {thing} {first}: {values}; {tally}"),
            Positions::Blocks { z } => format!(
                "first wrong bit {first}: {values}; {tally}, the first in block {}, lane {}",
                first / z,
                first % z
            ),
            Positions::Layers { z, blocks } => {
                let LayerBlock { iteration, row, column, .. } = blocks[first / z];
                layer = blocks[first / z].layer;
                format!(
                    "iteration {iteration}, row {row}: {values}; {tally}, \
                     the first in block {column}, lane {}",
                    first % z
                )
            }
            Positions::Symbols { bits } => format!(
                "first wrong bit {first}: {values}; {tally}, the first in symbol {}, bit {}",
                first / bits,
                first % bits
            ),
            Positions::Points { streams, tones } => {
                let point = first / 2;
                format!(
                    "first wrong point {point}, {}: {values}; {tally}, \
                     the first in symbol {}, stream {}, tone {}",
                    ["I", "Q"][first % 2],
                    point / tones / streams,
                    point / tones % streams,
                    point % tones
                )
            }
            Positions::Named(names) => {
                stage = names[first];
                values
            }
        };
        Some(Difference { layer, mismatch: Mismatch::new(stage, detail) })
    }
}
