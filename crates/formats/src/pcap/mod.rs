//! 802.11 frames in capture files: pcap and pcapng in, and pcap out.

mod frame;
mod phy_fields;
mod radiotap;
mod read;
mod write;

use pcap_parser::Linktype;

pub use read::{Capture, is_capture, read};
pub use write::{Packet, Writer, write};

/// pcap's first word, with times in microseconds and in nanoseconds.
const PCAP_MAGICS: [u32; 2] = [0xa1b2_c3d4, 0xa1b2_3c4d];

const RADIOTAP: Linktype = Linktype(127);

/// The bit of radiotap's first word that says that the flags are present.
const HAS_FLAGS: u32 = 1 << 1;

/// Bits of radiotap's flags.
const ENDS_IN_FCS: u8 = 0x10;
const FCS_IS_BAD: u8 = 0x40;
