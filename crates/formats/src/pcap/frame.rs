//! From a capture's record to the frame that was on the air, with exactly one FCS.

use pcap_parser::Linktype;
use wifi_ldpc::ppdu::{fcs, fcs_is_valid};

use super::{ENDS_IN_FCS, FCS_IS_BAD, HAS_FLAGS, RADIOTAP};

const BARE_FRAMES: Linktype = Linktype(105);
const FCS_LENGTH: usize = 4;

/// Bits of radiotap's word that says which fields are present.
const HAS_TIMESTAMP: u32 = 1 << 0;
const HAS_NO_PSDU: u32 = 1 << 26;
const HAS_ANOTHER_WORD: u32 = 1 << 31;

/// A bit of radiotap's flags.
const HEADER_IS_PADDED: u8 = 0x20;

/// One record, with what the file says about it.
pub(super) struct Record<'a> {
    pub(super) link: Linktype,
    pub(super) octets: &'a [u8],
    /// Its octets before the capture cut any off.
    pub(super) length: u32,
    pub(super) has_fcs: Option<bool>,
    pub(super) failed_fcs: bool,
}

/// Why a frame may not be what the user expects.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Doubt {
    None,
    /// Nothing said whether it has an FCS, and it has a valid one.
    FoundFcs,
    /// Nothing said so, and it has none. That is in doubt only if other frames have one.
    AddedFcs,
    AddedAfterZeros,
    ReplacedZeros,
    WrongFcs,
    FailedFcs,
}

impl Doubt {
    /// A note for each kind of doubt among those of a capture's records.
    pub(super) fn notes(doubts: &[Self]) -> Vec<String> {
        let note = |doubt: Self| {
            let what = match doubt {
                Self::AddedFcs if doubts.contains(&Self::FoundFcs) => {
                    "no valid FCS, unlike other frames: one is added, perhaps after a wrong one"
                }
                Self::AddedAfterZeros => {
                    "the last four octets are zeros, and an FCS is added after them: \
                     if they are a placeholder for the FCS, remove them"
                }
                Self::ReplacedZeros => "the FCS is zero, and is replaced by a valid one",
                Self::WrongFcs => "said to end in an FCS, but it is wrong or missing: sent as is",
                Self::FailedFcs => "flagged as failing its FCS, and so is not given a valid one",
                _ => return None,
            };
            let first = doubts.iter().position(|&other| other == doubt)? + 1;
            Some(match doubts.iter().filter(|&&other| other == doubt).count() - 1 {
                0 => format!("frame {first}: {what}"),
                more => format!("frame {first} and {more} more: {what}"),
            })
        };
        use Doubt::{AddedAfterZeros, AddedFcs, FailedFcs, ReplacedZeros, WrongFcs};
        let kinds = [AddedFcs, AddedAfterZeros, ReplacedZeros, WrongFcs, FailedFcs];
        kinds.into_iter().filter_map(note).collect()
    }
}

impl Record<'_> {
    /// Its frame, unless it only reports a packet that had none.
    pub(super) fn frame(self) -> Result<(Option<Vec<u8>>, Doubt), String> {
        let Self { link, octets, length, has_fcs, failed_fcs } = self;
        if octets.len() < length as usize {
            return Err(format!("only {} of its {length} octets were captured", octets.len()));
        }
        let (flags, frame) = match link {
            BARE_FRAMES => (None, octets),
            RADIOTAP => split_radiotap(octets).ok_or("its radiotap header is damaged")?,
            Linktype(other) => {
                return Err(format!("expected the link type 105 or 127 of 802.11, got {other}"));
            }
        };
        if frame.is_empty() {
            return Ok((None, Doubt::None));
        }
        let flag = |flag: u8| flags.map(|flags| flags & flag != 0);
        let has_fcs = flag(ENDS_IN_FCS).or(has_fcs);
        let mut frame = frame.to_vec();
        if flag(HEADER_IS_PADDED) == Some(true) && !fcs_is_valid(&frame) {
            remove_header_padding(&mut frame, has_fcs == Some(true));
        }
        let doubt = end_with_fcs(&mut frame, has_fcs, failed_fcs || flag(FCS_IS_BAD) == Some(true));
        Ok((Some(frame), doubt))
    }
}

fn end_with_fcs(frame: &mut Vec<u8>, has_fcs: Option<bool>, failed_fcs: bool) -> Doubt {
    if fcs_is_valid(frame) {
        return if has_fcs.is_none() { Doubt::FoundFcs } else { Doubt::None };
    }
    if failed_fcs {
        if has_fcs != Some(true) {
            frame.extend(fcs(frame).map(|octet| !octet));
        }
        return Doubt::FailedFcs;
    }
    let doubt = match (has_fcs, frame.ends_with(&[0; FCS_LENGTH])) {
        (Some(true), false) => return Doubt::WrongFcs,
        (Some(true), true) => {
            frame.truncate(frame.len() - FCS_LENGTH);
            Doubt::ReplacedZeros
        }
        (Some(false), _) => Doubt::None,
        (None, true) => Doubt::AddedAfterZeros,
        (None, false) => Doubt::AddedFcs,
    };
    frame.extend(fcs(frame));
    doubt
}

/// A radiotap header's flags, if it has them, and the frame after it, which may be empty.
fn split_radiotap(record: &[u8]) -> Option<(Option<u8>, &[u8])> {
    let &[0, _, low, high] = record.first_chunk()? else { return None };
    let (header, frame) = record.split_at_checked(u16::from_le_bytes([low, high]).into())?;
    let word_at = |at: usize| Some(u32::from_le_bytes(*header.get(at..)?.first_chunk()?));

    let present = word_at(4)?;
    let mut last_word = 4;
    while word_at(last_word)? & HAS_ANOTHER_WORD != 0 {
        last_word += 4;
    }
    let mut field = last_word + 4;
    if present & HAS_TIMESTAMP != 0 {
        field = field.next_multiple_of(8) + 8;
    }
    let flags = if present & HAS_FLAGS != 0 { Some(*header.get(field)?) } else { None };
    Some((flags, if present & HAS_NO_PSDU != 0 { &[] } else { frame }))
}

/// Some drivers pad the MAC header to whole words. Only these headers are not whole words already:
/// those of CTS and Ack, and of a data frame with either a fourth address or QoS control.
fn remove_header_padding(frame: &mut Vec<u8>, has_fcs: bool) {
    const CTS: u8 = 0xc4;
    const ACK: u8 = 0xd4;
    let Some(&[kind, flags]) = frame.first_chunk() else { return };
    let is_data = kind >> 2 & 3 == 2;
    let has_qos = kind & 0x80 != 0;
    let has_fourth_address = flags & 3 == 3;
    let has_ht_control = flags & 0x80 != 0;
    let header = match (has_fourth_address, has_qos) {
        _ if kind == CTS || kind == ACK => 10,
        (true, false) if is_data => 30,
        (false, true) if is_data => 26 + 4 * usize::from(has_ht_control),
        _ => return,
    };
    if frame.len() >= header + 2 + FCS_LENGTH * usize::from(has_fcs) {
        frame.drain(header..header + 2);
    }
}
