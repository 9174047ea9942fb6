//! The frame check sequence that ends a MAC frame.

/// Without `std`, a big CPU takes 16 octets at a step, with 16 KiB of tables, to keep ahead of the
/// decoder. Otherwise a step is one octet, with 1 KiB.
const OCTETS_PER_STEP: usize =
    if cfg!(all(not(feature = "std"), any(target_arch = "x86_64", target_arch = "aarch64"))) {
        16
    } else {
        1
    };

type Crc32 = crc::Crc<u32, crc::Table<OCTETS_PER_STEP>>;

static CRC_32: Crc32 = Crc32::new(&crc::CRC_32_ISO_HDLC);

/// The four octets that follow `body` in a frame.
pub fn fcs(body: &[u8]) -> [u8; 4] {
    // The last frame's FCS is checked while the acknowledgement waits, so the fastest way counts.
    #[cfg(feature = "std")]
    let checksum = crc32fast::hash(body);
    #[cfg(not(feature = "std"))]
    let checksum = CRC_32.checksum(body);
    checksum.to_le_bytes()
}

/// Whether the last four octets of `frame` are the FCS of the rest. In an A-MPDU, each subframe
/// has its own: see [`ampdu`](crate::ppdu::ampdu).
pub fn fcs_is_valid(frame: &[u8]) -> bool {
    frame.split_last_chunk().is_some_and(|(body, check)| fcs(body) == *check)
}

/// Whether the next `length` octets are a frame with a valid FCS and a body.
pub(crate) fn stream_ends_in_fcs(mut octets: impl Iterator<Item = u8>, length: usize) -> bool {
    let Some(body_length @ 1..) = length.checked_sub(4) else { return false };
    let mut digest = CRC_32.digest();
    for octet in octets.by_ref().take(body_length) {
        digest.update(&[octet]);
    }
    octets.take(4).eq(digest.finalize().to_le_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_ways_give_the_same_fcs_at_every_length() {
        assert_eq!(fcs(b"123456789"), 0xcbf4_3926u32.to_le_bytes());
        let body: [u8; 600] = core::array::from_fn(|index| (index * index / 3) as u8);
        for length in 0..body.len() {
            assert_eq!(fcs(&body[..length]), CRC_32.checksum(&body[..length]).to_le_bytes());
        }
    }
}
