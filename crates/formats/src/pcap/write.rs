//! Writes frames to a pcap file.

use std::io::{self, Write};

use wifi_ldpc::ppdu::fcs_is_valid;

use super::{ENDS_IN_FCS, FCS_IS_BAD, HAS_FLAGS, PCAP_MAGICS, RADIOTAP};

/// Writes a pcap file of frames that end in their FCS. A radiotap header on each says so, and says
/// whether the FCS is wrong. Every time is zero.
///
/// # Errors
/// If writing fails.
pub fn write<'a>(
    output: &mut impl Write,
    frames: impl IntoIterator<Item = &'a [u8]>,
) -> io::Result<()> {
    const VERSION_2_4: u32 = 4 << 16 | 2;
    const LONGEST_RECORD: u32 = 262_144;
    let mut write_words = |words: &[u32], then: &[u8]| {
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        output.write_all(&bytes)?;
        output.write_all(then)
    };
    write_words(&[PCAP_MAGICS[0], VERSION_2_4, 0, 0, LONGEST_RECORD, RADIOTAP.0 as u32], &[])?;
    for frame in frames {
        let flags = if fcs_is_valid(frame) { ENDS_IN_FCS } else { ENDS_IN_FCS | FCS_IS_BAD };
        let radiotap = [0, 0, 9, 0, HAS_FLAGS as u8, 0, 0, 0, flags];
        let record = [&radiotap, frame].concat();
        let length = u32::try_from(record.len()).map_err(io::Error::other)?;
        let captured = length.min(LONGEST_RECORD);
        write_words(&[0, 0, captured, length], &record[..captured as usize])?;
    }
    Ok(())
}
