//! Reads the frames of a pcap or pcapng file.

use pcap_parser::{Block, Linktype, PcapNGSlice};
use pcap_parser::{parse_pcap_frame, parse_pcap_frame_be, parse_pcap_header};
use wifi_ldpc::ppdu::{fcs, fcs_is_valid};

use super::{ENDS_IN_FCS, HAS_FLAGS, PCAP_MAGICS, RADIOTAP};
use crate::FormatError;
use crate::error::refuse;

const PCAPNG_MAGIC: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];

const BARE_FRAMES: Linktype = Linktype(105);

/// Bits of radiotap's word that says which fields are present.
const HAS_TIMESTAMP: u32 = 1 << 0;
const HAS_ANOTHER_WORD: u32 = 1 << 31;

/// A bit of radiotap's flags.
const HEADER_IS_PADDED: u8 = 0x20;

/// Whether `file` starts as a pcap or pcapng file does.
pub fn is_capture(file: &[u8]) -> bool {
    let Some(&start) = file.first_chunk() else { return false };
    start == PCAPNG_MAGIC
        || PCAP_MAGICS.contains(&u32::from_le_bytes(start))
        || PCAP_MAGICS.contains(&u32::from_be_bytes(start))
}

/// The frames of a capture of 802.11, bare or with radiotap headers. Each ends in an FCS: its own,
/// or else one that is worked out here, since many captures leave it off.
///
/// ```
/// use wifi_ldpc_formats::pcap;
///
/// let mut file = Vec::new();
/// pcap::write(&mut file, [&b"a frame and its FCS"[..]])?;
/// assert_eq!(pcap::read(&file)?, [b"a frame and its FCS"]);
/// # Ok::<(), wifi_ldpc_formats::FormatError>(())
/// ```
///
/// # Errors
/// If the file is no capture, is damaged, holds another link type, or has a frame cut short.
pub fn read(file: &[u8]) -> Result<Vec<Vec<u8>>, FormatError> {
    if !is_capture(file) {
        return refuse("this is not a pcap or pcapng file");
    }
    let mut frames = Vec::new();
    let result = if file.starts_with(&PCAPNG_MAGIC) {
        read_pcapng(file, &mut frames)
    } else {
        read_pcap(file, &mut frames)
    };
    match result {
        Ok(()) => Ok(frames),
        Err(cause) => refuse(format!("frame {}: {cause}", frames.len() + 1)),
    }
}

fn damaged<E>(_: E) -> String {
    "the file is cut short or damaged".into()
}

fn read_pcap(file: &[u8], frames: &mut Vec<Vec<u8>>) -> Result<(), String> {
    let (mut rest, header) = parse_pcap_header(file).map_err(damaged)?;
    let parse = if header.is_bigendian() { parse_pcap_frame_be } else { parse_pcap_frame };
    // The upper bits may state the length of an FCS.
    let link = Linktype(header.network.0 & 0xffff);
    while !rest.is_empty() {
        let (after, record) = parse(rest).map_err(damaged)?;
        frames.push(frame_of(link, record.data, record.origlen)?);
        rest = after;
    }
    Ok(())
}

fn read_pcapng(file: &[u8], frames: &mut Vec<Vec<u8>>) -> Result<(), String> {
    let mut links = Vec::new();
    for block in PcapNGSlice::from_slice(file).map_err(damaged)? {
        let pcap_parser::PcapBlockOwned::NG(block) = block.map_err(damaged)? else { continue };
        let (interface, data, captured, length) = match block {
            Block::SectionHeader(_) => {
                links.clear();
                continue;
            }
            Block::InterfaceDescription(interface) => {
                links.push(interface.linktype);
                continue;
            }
            Block::EnhancedPacket(block) => (block.if_id, block.data, block.caplen, block.origlen),
            Block::SimplePacket(block) => (0, block.data, block.origlen, block.origlen),
            _ => continue,
        };
        let &link = links.get(interface as usize).ok_or("its interface is not described")?;
        // A block's data is padded to a whole word.
        let record = data.get(..captured as usize).unwrap_or(data);
        frames.push(frame_of(link, record, length)?);
    }
    Ok(())
}

/// The frame in a record that was `length` octets long before it was captured.
fn frame_of(link: Linktype, record: &[u8], length: u32) -> Result<Vec<u8>, String> {
    if record.len() < length as usize {
        return Err(format!("only {} of its {length} octets were captured", record.len()));
    }
    let (flags, frame) = match link {
        BARE_FRAMES => (None, record),
        RADIOTAP => split_radiotap(record).ok_or("its radiotap header is damaged")?,
        Linktype(other) => {
            return Err(format!("expected the link type 105 or 127 of 802.11, got {other}"));
        }
    };
    if frame.is_empty() {
        return Err("it is empty".into());
    }
    let has_flag = |flag: u8| flags.is_some_and(|flags| flags & flag != 0);
    let mut frame = frame.to_vec();
    if has_flag(HEADER_IS_PADDED) {
        remove_header_padding(&mut frame);
    }
    if !has_flag(ENDS_IN_FCS) && !fcs_is_valid(&frame) {
        frame.extend(fcs(&frame));
    }
    Ok(frame)
}

/// A radiotap header's flags, if it has them, and the frame after it.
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
    Some((flags, frame))
}

/// Some drivers pad a data frame's MAC header to whole words. Its 24 octets grow by 6 for a fourth
/// address, and by 2 for QoS, with which it may have 4 more for HT control.
fn remove_header_padding(frame: &mut Vec<u8>) {
    let Some(&[kind, flags]) = frame.first_chunk() else { return };
    let is_data = kind >> 2 & 3 == 2;
    let has_qos = kind & 0x80 != 0;
    let has_fourth_address = flags & 3 == 3;
    let has_ht_control = has_qos && flags & 0x80 != 0;
    let end = 24
        + 6 * usize::from(has_fourth_address)
        + 2 * usize::from(has_qos)
        + 4 * usize::from(has_ht_control);
    let padding = end..end.next_multiple_of(4);
    if is_data && padding.end <= frame.len() {
        frame.drain(padding);
    }
}
