//! The scales of docs/fixed-point.md, "The quantiser" and "Retries", in the model's units.

use wifi_ldpc_decoder::UNITS_PER_LLR;

use crate::Settings;

/// For each retry, what the rank is divided by, and the units that its LLR is given.
const RETRIES: [(usize, f32); 2] = [(2, 5.0), (4, 6.5)];

/// The scale of the first try, for a code of `checks` parity bits.
pub(crate) fn automatic_scale(llrs: &[f32], checks: usize, settings: &Settings) -> f32 {
    let erased_share = erased(llrs).min(checks) as f32 / checks as f32;
    in_own_units(13.0 / (1.0 - 0.7 * erased_share) / ranked_magnitude(llrs, checks), settings)
}

/// The scales at which a codeword that has failed is tried again.
pub(crate) fn retry_scales(llrs: &[f32], checks: usize, settings: &Settings) -> Vec<f32> {
    let erased = erased(llrs);
    let usual = ranked_magnitude(llrs, checks);
    let scale_of = |(divisor, units): (usize, f32)| {
        let magnitude = ranked_magnitude(llrs, erased + checks.saturating_sub(erased) / divisor);
        let has_gap = magnitude * divisor as f32 * 2.5 < usual;
        has_gap.then(|| in_own_units(units / magnitude, settings))
    };
    RETRIES.into_iter().filter_map(scale_of).collect()
}

fn key(llr: f32) -> u32 {
    llr.abs().to_bits() >> 20
}

fn erased(llrs: &[f32]) -> usize {
    llrs.iter().filter(|&&llr| key(llr) == 0).count()
}

/// The magnitude of the LLR of this `rank`, or of the first that is not erased if that is later.
fn ranked_magnitude(llrs: &[f32], rank: usize) -> f32 {
    let mut keys: Vec<u32> = llrs.iter().copied().map(key).collect();
    let rank = rank.max(erased(llrs) + 1).min(keys.len());
    let (smaller, ranked, _) = keys.select_nth_unstable(rank - 1);
    let mut ranked = *ranked;
    if ranked >= key(f32::INFINITY) {
        let finite = smaller.iter().filter(|&&other| other < key(f32::INFINITY));
        ranked = finite.max().copied().unwrap_or(0);
    }
    f32::from_bits(ranked << 20 | 1 << 19)
}

fn in_own_units(scale: f32, settings: &Settings) -> f32 {
    let proportion = f32::from(settings.units_per_llr) / f32::from(UNITS_PER_LLR);
    (scale * proportion).min(f32::MAX)
}
