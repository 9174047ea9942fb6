//! Finds the records of a pcap or pcapng file.

use pcap_parser::{Block, Linktype, PcapNGOption, parse_block_be, parse_block_le};
use pcap_parser::{parse_pcap_frame, parse_pcap_frame_be, parse_pcap_header};

use super::PCAP_MAGICS;
use super::frame::{Doubt, Record};
use crate::FormatError;
use crate::error::refuse;

const PCAPNG_MAGIC: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];

/// Whether `file` starts as a pcap or pcapng file does.
pub fn is_capture(file: &[u8]) -> bool {
    let Some(&start) = file.first_chunk() else { return false };
    start == PCAPNG_MAGIC
        || PCAP_MAGICS.contains(&u32::from_le_bytes(start))
        || PCAP_MAGICS.contains(&u32::from_be_bytes(start))
}

/// What a capture holds.
#[derive(Debug, Default)]
pub struct Capture {
    /// Each ends in an FCS, which is added where the capture left it off.
    pub frames: Vec<Vec<u8>>,
    /// What the user should know about them.
    pub notes: Vec<String>,
}

/// Reads a capture of 802.11 frames, bare or with radiotap headers.
///
/// # Errors
/// If the file is no capture, is damaged, holds another link type, or has a frame cut short.
pub fn read(file: &[u8]) -> Result<Capture, FormatError> {
    if !is_capture(file) {
        return refuse("this is not a pcap or pcapng file");
    }
    let mut frames = Vec::new();
    let mut doubts = Vec::new();
    let take = |record: Record<'_>| {
        let (frame, doubt) = record.frame()?;
        frames.extend(frame);
        doubts.push(doubt);
        Ok(())
    };
    let is_pcapng = file.starts_with(&PCAPNG_MAGIC);
    match if is_pcapng { read_pcapng(file, take) } else { read_pcap(file, take) } {
        Ok(()) => Ok(Capture { frames, notes: Doubt::notes(&doubts) }),
        Err(cause) => refuse(format!("frame {}: {cause}", doubts.len() + 1)),
    }
}

fn damaged<E>(_: E) -> String {
    "the file is cut short or damaged".into()
}

fn read_pcap(
    file: &[u8],
    mut take: impl FnMut(Record<'_>) -> Result<(), String>,
) -> Result<(), String> {
    // With this bit, the top four bits of the link type are the length of the FCS.
    const STATES_FCS_LENGTH: u32 = 1 << 26;
    let (mut rest, header) = parse_pcap_header(file).map_err(damaged)?;
    let parse = if header.is_bigendian() { parse_pcap_frame_be } else { parse_pcap_frame };
    let link = Linktype(header.network.0 & 0xffff);
    let upper_bits = header.network.0.cast_unsigned();
    let has_fcs = (upper_bits & STATES_FCS_LENGTH != 0).then_some(upper_bits >> 28 != 0);
    while !rest.is_empty() {
        let (after, record) = parse(rest).map_err(damaged)?;
        let length = record.origlen;
        take(Record { link, octets: record.data, length, has_fcs, failed_fcs: false })?;
        rest = after;
    }
    Ok(())
}

fn read_pcapng(
    file: &[u8],
    mut take: impl FnMut(Record<'_>) -> Result<(), String>,
) -> Result<(), String> {
    const OBSOLETE_PACKET: u32 = 2;
    const IF_FCSLEN: u16 = 13;
    const EPB_FLAGS: u16 = 2;
    const FLAGS_FCS_LENGTH: u32 = 0xf << 5;
    const FLAGS_CRC_ERROR: u32 = 1 << 24;
    let mut interfaces = Vec::new();
    let mut is_big_endian = false;
    let mut rest = file;
    while !rest.is_empty() {
        let number = |bytes: &[u8]| number(bytes, is_big_endian);
        // The parser takes a block's three words of framing from its length, not always checked.
        if rest.get(4..8).is_some_and(|length| number(length) < 12) {
            return Err(damaged(()));
        }
        let parse = if is_big_endian { parse_block_be } else { parse_block_le };
        let (after, block) = parse(rest).map_err(damaged)?;
        rest = after;
        let option = |options: &[PcapNGOption<'_>], code: u16| {
            options.iter().find(|option| option.code.0 == code)?.as_bytes().ok().map(number)
        };
        let (interface, data, [captured, length], flags) = match block {
            Block::SectionHeader(section) => {
                is_big_endian = section.big_endian();
                interfaces.clear();
                continue;
            }
            Block::InterfaceDescription(interface) => {
                let has_fcs = option(&interface.options, IF_FCSLEN).map(|length| length > 0);
                interfaces.push((interface.linktype, has_fcs));
                continue;
            }
            Block::EnhancedPacket(block) => {
                let flags = option(&block.options, EPB_FLAGS).unwrap_or(0);
                (block.if_id, block.data, [block.caplen, block.origlen], flags)
            }
            Block::SimplePacket(block) => (0, block.data, [block.origlen; 2], 0),
            // The parser leaves the type of a block that it does not know little-endian.
            Block::Unknown(block) if number(&block.block_type.to_le_bytes()) == OBSOLETE_PACKET => {
                // The interface, a count of drops, the time, and the two lengths.
                let (fields, data) = block.data.split_at_checked(20).ok_or_else(|| damaged(()))?;
                (number(&fields[..2]), data, [&fields[12..16], &fields[16..]].map(number), 0)
            }
            _ => continue,
        };
        let interface = interfaces.get(interface as usize);
        let &(link, has_fcs) = interface.ok_or("its interface is not described")?;
        let has_fcs = if flags & FLAGS_FCS_LENGTH != 0 { Some(true) } else { has_fcs };
        // A block's data is padded to a whole word.
        let octets = data.get(..captured as usize).unwrap_or(data);
        take(Record { link, octets, length, has_fcs, failed_fcs: flags & FLAGS_CRC_ERROR != 0 })?;
    }
    Ok(())
}

fn number(bytes: &[u8], is_big_endian: bool) -> u32 {
    let append = |number: u32, byte: &u8| number << 8 | u32::from(*byte);
    if is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) }
}
