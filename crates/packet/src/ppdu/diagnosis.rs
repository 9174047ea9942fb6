//! Why a packet whose codewords converged has no valid FCS.
//!
//! Two mistakes leave the codewords valid. HE and EHT share their codes and differ in the
//! scrambler, which can be changed on the decoded octets. And the complement of a codeword is often
//! close to another codeword, which starts with the same inverted bits.

use core::fmt;

use crate::ppdu::ampdu;
use crate::ppdu::fcs::stream_ends_in_fcs;
use crate::ppdu::format::{Format, SERVICE_BITS};
use crate::ppdu::plan::Plan;
use crate::ppdu::report::Report;
use crate::ppdu::scrambler::Scrambler;

/// A mistake that gives a wrong PSDU from a good signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The packet has this format: it is HE and was decoded as EHT, or the reverse.
    OtherFormat(Format),
    /// Every bit is inverted: the LLRs have the opposite sign, or the points are negated.
    OppositeSign,
    /// The SERVICE field should be zero and is not, and no known mistake explains that.
    Unknown,
}

impl Cause {
    /// Its name in JSON and in Python: `he`, `eht`, `opposite-sign` or `unknown`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::OtherFormat(Format::Eht) => "eht",
            Self::OtherFormat(_) => "he",
            Self::OppositeSign => "opposite-sign",
            Self::Unknown => "unknown",
        }
    }
}

/// Evidence that a packet with no valid FCS was decoded in the wrong way. It prints as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// The likely mistake.
    pub cause: Cause,
    /// Whether undoing it gives a valid FCS. If not, only the SERVICE field points to it.
    pub confirmed: bool,
    /// The SERVICE field, or 0 if its codeword did not converge.
    pub(crate) service: u16,
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the FCS is wrong")?;
        if self.service != 0 {
            write!(f, ", and the SERVICE field is {:#06x} and not 0", self.service)?;
        }
        let result = if self.confirmed { "a valid FCS" } else { "a SERVICE field of 0" };
        match self.cause {
            Cause::OtherFormat(format) => write!(f, ": decoding as {format} gives {result}"),
            Cause::OppositeSign => write!(f, ": the opposite sign gives {result}"),
            Cause::Unknown => f.write_str(", so the PSDU may be wrong"),
        }
    }
}

/// The bits of the SERVICE field that follow the scrambler's state and are sent as zeros. Bit 7
/// may signal a bandwidth, and VHT has the CRC of VHT-SIG-B above it.
const fn reserved_bits(format: Format) -> u16 {
    match format {
        Format::Ht | Format::He => 0xff00,
        Format::Vht => 0,
        Format::Eht => 0xf800,
    }
}

/// Whether a SERVICE field could be that of an inverted packet. In VHT, bit 7 is the only trace.
#[cfg(feature = "alloc")]
pub(crate) const fn may_be_inverted(format: Format, service: u16) -> bool {
    service & (reserved_bits(format) | 1 << 7) != 0
}

/// Whether the SERVICE field would be valid in the format that has another scrambler.
pub(crate) fn may_be_other_format(plan: &Plan, report: &Report) -> bool {
    let format = plan.mode().format();
    format_with_other_scrambler(format).is_some_and(|other| {
        let (scrambled, _) = scramble_service(format, report);
        descramble_service(other, scrambled).0 & reserved_bits(other) == 0
    })
}

/// Looks for a mistake behind a `psdu` with no valid FCS.
pub(crate) fn diagnose(plan: &Plan, report: &Report, psdu: &[u8]) -> Option<Diagnosis> {
    let found = |cause, confirmed| Some(Diagnosis { cause, confirmed, service: report.service });
    let format = plan.mode().format();
    let (scrambled_service, used) = scramble_service(format, report);

    let mut likely_cause = Cause::Unknown;
    if let Some(other) = format_with_other_scrambler(format) {
        let (other_service, right) = descramble_service(other, scrambled_service);
        let corrected = Rescrambled { psdu: psdu.iter(), used, right };
        if other_service & reserved_bits(other) == 0 && corrected.has_valid_fcs(plan) {
            return found(Cause::OtherFormat(other), true);
        }
        if other_service == 0 {
            likely_cause = Cause::OtherFormat(other);
        }
    }
    let (inverted_service, _) = descramble_service(format, !scrambled_service);
    if inverted_service == 0 {
        found(Cause::OppositeSign, false)
    } else if report.service & reserved_bits(format) != 0 {
        found(likely_cause, false)
    } else {
        None
    }
}

/// The format that has the same codewords as `format`, and another scrambler.
const fn format_with_other_scrambler(format: Format) -> Option<Format> {
    match format {
        Format::He => Some(Format::Eht),
        Format::Eht => Some(Format::He),
        Format::Ht | Format::Vht => None,
    }
}

/// The SERVICE field as it was decoded, and the receiver's scrambler at the start of the PSDU.
fn scramble_service(format: Format, report: &Report) -> (u16, Option<Scrambler>) {
    let mut scrambler = report.scrambler_seed.and_then(|seed| Scrambler::new(format, seed).ok());
    (report.service ^ next_bits(&mut scrambler, SERVICE_BITS), scrambler)
}

/// The SERVICE field as `format` reads it, and the scrambler at the start of the PSDU.
fn descramble_service(format: Format, scrambled: u16) -> (u16, Option<Scrambler>) {
    let mut scrambler = Scrambler::recover(format, scrambled);
    (scrambled ^ next_bits(&mut scrambler, SERVICE_BITS), scrambler)
}

/// The next bits of a scrambler's sequence. A seed of zero has no scrambler, and gives zeros.
fn next_bits(scrambler: &mut Option<Scrambler>, count: usize) -> u16 {
    scrambler.as_mut().map_or(0, |scrambler| scrambler.take(count) as u16)
}

/// A PSDU as another scrambler gives it, one octet at a time, since there is no buffer to hold it.
#[derive(Clone)]
struct Rescrambled<'a> {
    psdu: core::slice::Iter<'a, u8>,
    /// The scrambler that the receiver used.
    used: Option<Scrambler>,
    /// The one that it should have used.
    right: Option<Scrambler>,
}

impl Rescrambled<'_> {
    /// Whether it is an A-MPDU whose first frame has a valid FCS, or a bare frame that has one.
    fn has_valid_fcs(self, plan: &Plan) -> bool {
        ampdu::stream_starts_with_good_frame(plan.mode().format(), self.clone())
            || stream_ends_in_fcs(self, plan.length())
    }
}

impl Iterator for Rescrambled<'_> {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        let sequences = next_bits(&mut self.used, 8) ^ next_bits(&mut self.right, 8);
        Some(self.psdu.next()? ^ sequences as u8)
    }
}
