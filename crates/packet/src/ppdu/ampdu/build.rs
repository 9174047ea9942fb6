//! From frames to an A-MPDU.

use super::delimiter::{self, Delimiter};
use crate::ppdu::error::PpduError;
use crate::ppdu::format::Format;

/// The octets of the A-MPDU of these frames, with no padding after the last. That is the length to
/// give to [`Plan::new`](crate::ppdu::Plan::new).
///
/// ```
/// use wifi_ldpc::ppdu::{Format, ampdu};
///
/// assert_eq!(ampdu::length(Format::Vht, &[[0; 54]; 2]), Ok(4 + 54 + 2 + 4 + 54));
/// ```
///
/// # Errors
/// If a frame is empty, or has more octets than a delimiter can state: 4,095 in HT, and otherwise
/// 16,383.
pub fn length(format: Format, frames: &[impl AsRef<[u8]>]) -> Result<usize, PpduError> {
    let max = Delimiter::max_length(format);
    let mut total: usize = 0;
    for (index, frame) in frames.iter().enumerate() {
        let actual = frame.as_ref().len();
        if !(1..=max).contains(&actual) {
            return Err(PpduError::FrameLength { index, max, actual });
        }
        let start = total.checked_next_multiple_of(delimiter::OCTETS).unwrap_or(usize::MAX);
        total = start.saturating_add(delimiter::OCTETS + actual);
    }
    Ok(total)
}

/// Writes the A-MPDU of `frames`, each of which ends in its own FCS, and returns its [`length`].
///
/// Empty delimiters pad the rest of `psdu`, so give it the plan's
/// [`psdu_length`](crate::ppdu::Plan::psdu_length). Beyond HT they have EOF set, and so has the
/// delimiter of a lone frame. The [module](super) has an example.
///
/// # Errors
/// As [`length`], and if `psdu` is too short.
pub fn build(
    format: Format,
    frames: &[impl AsRef<[u8]>],
    psdu: &mut [u8],
) -> Result<usize, PpduError> {
    let needed = length(format, frames)?;
    if psdu.len() < needed {
        return Err(PpduError::Size { what: "PSDU octets", expected: needed, actual: psdu.len() });
    }
    let has_eof = format != Format::Ht;
    psdu.fill(0);
    let mut offset = 0;
    for frame in frames {
        let frame = frame.as_ref();
        let delimiter = Delimiter { length: frame.len(), eof: has_eof && frames.len() == 1 };
        let start = offset + delimiter::OCTETS;
        psdu[offset..start].copy_from_slice(&delimiter.to_octets());
        psdu[start..start + frame.len()].copy_from_slice(frame);
        offset = (start + frame.len()).next_multiple_of(delimiter::OCTETS);
    }
    let padding = psdu.get_mut(offset..).unwrap_or_default();
    padding.as_chunks_mut().0.fill(Delimiter { length: 0, eof: has_eof }.to_octets());
    Ok(needed)
}
