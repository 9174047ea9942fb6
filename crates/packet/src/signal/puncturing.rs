//! U-SIG's patterns of puncturing, and the multi-RU that each leaves to a single user.

use core::ops::RangeInclusive;

use crate::ppdu::{Mode, Width};
use crate::signal::error::SignalError;
use crate::tones::multi_ru::Subchannels;

/// The bandwidth, the patterns, the tones that they leave, and the first pattern's index.
const PATTERNS: [(u16, RangeInclusive<u8>, u16, u8); 7] = [
    (80, 1..=4, 726, 1),
    (160, 1..=8, 1722, 1),
    (160, 9..=12, 1480, 1),
    (320, 1..=8, 3472, 1),
    (320, 9..=12, 2988, 1),
    (320, 13..=18, 2476, 7),
    (320, 19..=24, 2476, 1),
];

/// Each bandwidth and pattern, with its multi-RU and that one's index.
fn all() -> impl Iterator<Item = ((u16, u8), (Width, u8))> {
    PATTERNS.into_iter().flat_map(|(bandwidth_mhz, patterns, tones, first_index)| {
        let indexed = patterns.zip(first_index..);
        indexed.map(move |(pattern, index)| ((bandwidth_mhz, pattern), (Width::Ru(tones), index)))
    })
}

/// The multi-RU that a pattern leaves of a channel, and its index.
pub(crate) fn multi_ru(bandwidth_mhz: u16, pattern: u8) -> Result<(Width, u8), SignalError> {
    let expected = "80 MHz has 4 patterns of puncturing, 160 MHz has 12, and 320 MHz has 24";
    let found = all().find(|(signalled, _)| *signalled == (bandwidth_mhz, pattern));
    found.map(|(_, unit)| unit).ok_or(SignalError::Params { expected })
}

/// The bandwidth and the pattern that leave this width. Pattern 0 punctures nothing.
pub(crate) fn channel_and_pattern(width: Width, ru_index: u8) -> Result<(u16, u8), SignalError> {
    if let (Some(bandwidth_mhz), 0) = (width.channel_mhz(), ru_index) {
        return Ok((bandwidth_mhz, 0));
    }
    let expected = "a single user has a whole channel, or a large multi-RU with its index";
    let found = all().find(|(_, unit)| *unit == (width, ru_index));
    found.map(|(signalled, _)| signalled).ok_or(SignalError::Params { expected })
}

/// `mode` with its partly filled 80 MHz block, if it has one, where the index puts it.
pub(crate) fn arrange(mode: Mode, width: Width, ru_index: u8) -> Result<Mode, SignalError> {
    let (bandwidth_mhz, _) = channel_and_pattern(width, ru_index)?;
    let subchannels = Subchannels::of(width.resource_unit(), ru_index.into(), bandwidth_mhz);
    match subchannels.and_then(Subchannels::partial_block) {
        Some(block) => Ok(mode.with_partial_block_at(block)?),
        None => Ok(mode),
    }
}
