//! The spellings of the scrambler's seed.

use anyhow::{Result, bail};
use clap::ValueEnum;
use serde_json::{Value, json};
use wifi_ldpc::ppdu::{Format, SeedSpelling};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum SpellingArg {
    FirstBitHighest,
    FirstBitLowest,
    Register,
}

/// The seed, as the library counts it, that `number` stands for.
pub(super) fn seed_of(format: Format, number: u16, spelling: Option<SpellingArg>) -> Result<u16> {
    let spelling = match (format, spelling) {
        (_, None) => return Ok(number),
        (Format::Eht, Some(SpellingArg::FirstBitHighest)) => SeedSpelling::FirstBitHighest,
        (Format::Eht, Some(SpellingArg::FirstBitLowest)) => SeedSpelling::FirstBitLowest,
        (Format::Eht, Some(SpellingArg::Register)) => SeedSpelling::Register,
        (_, Some(SpellingArg::Register)) => return Ok(number),
        _ => bail!("that --seed-spelling is for EHT: a seed of {format} is always the register"),
    };
    Ok(spelling.to_seed(number)?)
}

/// Adds an EHT seed in every spelling to a JSON `object`.
pub(super) fn add_spellings(object: &mut Value, format: Format, seed: Option<u16>) {
    if let (Format::Eht, Some(seed)) = (format, seed) {
        object["scrambler_seed_spellings"] = json!({
            "first_bit_highest": seed,
            "first_bit_lowest": SeedSpelling::FirstBitLowest.spell(seed).ok(),
            "register": SeedSpelling::Register.spell(seed).ok(),
        });
    }
}
