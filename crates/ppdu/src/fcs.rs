//! The frame check sequence that ends a MAC frame.

const CRC_32: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

/// The four octets that follow `body` in a frame.
pub fn fcs(body: &[u8]) -> [u8; 4] {
    CRC_32.checksum(body).to_le_bytes()
}

/// Whether the last four octets of `frame` are the FCS of the rest. In an A-MPDU, each subframe
/// has its own.
pub fn fcs_is_valid(frame: &[u8]) -> bool {
    frame.split_last_chunk().is_some_and(|(body, check)| fcs(body) == *check)
}
