//! The radiotap header, which tells Wireshark how a frame was sent. Its fields are defined at
//! radiotap.org.

use wifi_ldpc::ppdu::{Format, Plan};
use wifi_ldpc::signal::Preamble;

use super::phy_fields::{Known, at};
use super::{ENDS_IN_FCS, FCS_IS_BAD};

/// The numbers of the fields. Those up to `TLVS` are bits of the header's first word.
const TSFT: u16 = 0;
const FLAGS: u16 = 1;
const MCS: u16 = 19;
const AMPDU_STATUS: u16 = 20;
const VHT: u16 = 21;
const HE: u16 = 23;
const TLVS: u16 = 28;
const U_SIG: u16 = 33;
const EHT: u16 = 34;

/// A TLV starts with its type and its length.
const TLV_HEADER_BYTES: usize = 4;

/// A frame's position in an A-MPDU.
pub(super) struct Subframe {
    /// The same for all frames of one A-MPDU.
    pub(super) reference: u32,
    pub(super) is_last: bool,
    pub(super) eof: bool,
}

/// A header under construction. Fields must be added in the order of their numbers.
pub(super) struct Header {
    bytes: Vec<u8>,
    present: u32,
}

impl Header {
    /// Begins with the time in microseconds, if it is known, and the flags.
    pub(super) fn new(time_us: Option<u64>, fcs_ok: bool) -> Self {
        let mut header = Self { bytes: vec![0; 8], present: 0 };
        if let Some(time_us) = time_us {
            header.add(TSFT, 8, &time_us.to_le_bytes());
        }
        header.add(FLAGS, 1, &[if fcs_ok { ENDS_IN_FCS } else { ENDS_IN_FCS | FCS_IS_BAD }]);
        header
    }

    fn add(&mut self, field: u16, alignment: usize, value: &[u8]) {
        self.present |= 1 << field;
        self.bytes.resize(self.bytes.len().next_multiple_of(alignment), 0);
        self.bytes.extend(value);
    }

    fn add_halfwords(&mut self, field: u16, halfwords: &[u32]) {
        let bytes = halfwords.iter().flat_map(|&halfword| (halfword as u16).to_le_bytes());
        self.add(field, 2, &bytes.collect::<Vec<u8>>());
    }

    /// Adds a field that states its own type and length.
    fn add_tlv(&mut self, field: u16, words: &[u32]) {
        let length = size_of_val(words) as u16;
        self.add(TLVS, 4, &[field.to_le_bytes(), length.to_le_bytes()].concat());
        self.bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    }

    /// Whether Wireshark 4.0 could still read the frame, with a TLV that starts `later` bytes on. It
    /// takes a TLV that it does not know to be as long as the whole header, and gives up on the
    /// record if that passes its end.
    fn may_add_tlv(&self, later: usize, frame_length: usize) -> bool {
        self.bytes.len().next_multiple_of(4) + later + 2 * TLV_HEADER_BYTES <= frame_length
    }

    /// Adds what is known of the packet. A raw mode has no MCS to tell.
    pub(super) fn describe(
        &mut self,
        plan: &Plan,
        preamble: Option<&Preamble>,
        subframe: Option<Subframe>,
        frame_length: usize,
    ) {
        let packet = plan.mode().params().map(|mode| Known { plan, mode, preamble });
        if let Some(packet) = packet.as_ref().filter(|packet| packet.mode.format == Format::Ht) {
            self.add(MCS, 1, &packet.ht());
        }
        if let Some(subframe) = subframe {
            self.add(AMPDU_STATUS, 4, &subframe.status());
        }
        let Some(packet) = packet else { return };
        match packet.mode.format {
            Format::Vht => self.add_halfwords(VHT, &packet.vht()),
            Format::He => self.add_halfwords(HE, &packet.he()),
            Format::Eht => {
                let u_sig = packet.u_sig();
                if self.may_add_tlv(TLV_HEADER_BYTES + size_of_val(&u_sig), frame_length) {
                    self.add_tlv(U_SIG, &u_sig);
                }
                if self.may_add_tlv(0, frame_length) {
                    self.add_tlv(EHT, &packet.eht());
                }
            }
            _ => {}
        }
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        let length = self.bytes.len() as u16;
        self.bytes[2..4].copy_from_slice(&length.to_le_bytes());
        self.bytes[4..8].copy_from_slice(&self.present.to_le_bytes());
        self.bytes
    }
}

impl Subframe {
    fn status(&self) -> Vec<u8> {
        const LAST_AND_EOF_KNOWN: u32 = 0x04 | 0x80;
        let flags = LAST_AND_EOF_KNOWN | at(0x08, self.is_last) | at(0x40, self.eof);
        [self.reference.to_le_bytes(), flags.to_le_bytes()].concat()
    }
}
