//! What a hardware designer chooses.

use std::ops::RangeInclusive;

use wifi_ldpc_decoder::{LLR_LIMIT, UNITS_PER_LLR};

use crate::{LayerOrder, ModelError, refuse};

/// How min-sum's overconfident messages are reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Correction {
    /// Subtract this many units.
    Offset(u8),
    /// Multiply by this many sixteenths, 1 to 16, and round halves up.
    Factor(u8),
}

/// The model's arithmetic. The default is that of the library's decoder.
///
/// As text it is `name=value` pairs between colons, for the settings that are not the default:
///
/// ```
/// let settings: wifi_ldpc_model::Settings = "message=4:llr=5:offset=2".parse()?;
/// assert_eq!((settings.llr_bits, settings.message_bits, settings.posterior_bits), (5, 4, 8));
/// assert_eq!(settings.to_string(), "llr=5:message=4");
/// # Ok::<(), wifi_ldpc_model::ModelError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// `llr`: the bits of an input LLR, 2 to 8.
    pub llr_bits: u8,
    /// `limit`: input LLRs are clamped to this size, or to less if the words are too narrow for it.
    pub llr_limit: u8,
    /// `units`: how many units stand for an LLR of 1, where the input is floats or hard bits.
    pub units_per_llr: u8,
    /// `message`: the bits of a message, 2 to 16. Its range is symmetric.
    pub message_bits: u8,
    /// `posterior`: the bits of a posterior, 2 to 16. It has the whole two's complement range.
    pub posterior_bits: u8,
    /// `offset` or `factor`.
    pub correction: Correction,
    /// `order`.
    pub order: LayerOrder,
    /// `saturated=zero`, and not `keep`: a saturated Q gets 0 in place of a positive message.
    /// It saves the library's decoder an instruction, and hardware has no need of it.
    pub zero_when_saturated: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            llr_bits: 8,
            llr_limit: LLR_LIMIT.unsigned_abs(),
            units_per_llr: UNITS_PER_LLR,
            message_bits: 6,
            posterior_bits: 8,
            correction: Correction::Offset(2),
            order: LayerOrder::default(),
            zero_when_saturated: true,
        }
    }
}

impl Settings {
    /// The size to which input LLRs are clamped.
    pub(crate) fn largest_llr(&self) -> i16 {
        let fits = largest(self.llr_bits).min(self.largest_posterior());
        fits.min(self.llr_limit.into())
    }

    pub(crate) fn largest_message(&self) -> i16 {
        largest(self.message_bits)
    }

    pub(crate) fn largest_posterior(&self) -> i16 {
        largest(self.posterior_bits)
    }

    pub(crate) fn check(&self) -> Result<(), ModelError> {
        check_range("llr", self.llr_bits, 2..=8)?;
        check_range("limit", self.llr_limit, 1..=127)?;
        check_range("units", self.units_per_llr, 1..=32)?;
        check_range("message", self.message_bits, 2..=16)?;
        check_range("posterior", self.posterior_bits, 2..=16)?;
        match self.correction {
            Correction::Offset(units) => check_range("offset", units, 0..=127),
            Correction::Factor(sixteenths) => check_range("factor", sixteenths, 1..=16),
        }
    }
}

/// The largest two's complement number of 2 to 16 bits.
fn largest(bits: u8) -> i16 {
    i16::MAX >> (16 - bits)
}

fn check_range(name: &str, value: u8, range: RangeInclusive<u8>) -> Result<(), ModelError> {
    if range.contains(&value) {
        return Ok(());
    }
    refuse(format!("{name} must be from {} to {}, not {value}", range.start(), range.end()))
}
