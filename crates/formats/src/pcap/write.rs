//! Writes frames to a pcap file.

use std::io::{self, Write};
use std::time::Duration;

use wifi_ldpc::ppdu::ampdu::Mpdu;
use wifi_ldpc::ppdu::{Plan, fcs_is_valid};
use wifi_ldpc::signal::Preamble;

use super::radiotap::{Header, Subframe};
use super::{PCAP_MAGICS, RADIOTAP};

const LONGEST_RECORD: u32 = 262_144;

/// What a capture says of the packet that some frames came in.
#[derive(Clone, Copy, Debug)]
pub struct Packet<'a> {
    /// It gives the MCS, the width, the streams and the coding.
    pub plan: &'a Plan,
    /// It adds the guard interval and the rest of the signal fields.
    pub preamble: Option<&'a Preamble>,
    /// When the packet arrived, from 1970 or from any other start.
    pub time: Option<Duration>,
}

/// Writes a pcap file, with a radiotap header before each frame.
#[derive(Debug)]
pub struct Writer<W> {
    output: W,
    packets: u32,
}

impl<W: Write> Writer<W> {
    /// Writes the file's header, which alone is a valid, empty capture.
    ///
    /// # Errors
    /// If writing fails.
    pub fn new(output: W) -> io::Result<Self> {
        const VERSION_2_4: u32 = 4 << 16 | 2;
        let mut writer = Self { output, packets: 0 };
        writer.write_words(&[
            PCAP_MAGICS[0],
            VERSION_2_4,
            0,
            0,
            LONGEST_RECORD,
            RADIOTAP.0 as u32,
        ])?;
        Ok(writer)
    }

    /// Writes the frames of one packet.
    ///
    /// # Errors
    /// If writing fails, or the time is beyond the year 2106.
    pub fn write_packet<'a>(
        &mut self,
        packet: &Packet<'_>,
        frames: impl IntoIterator<Item = Mpdu<'a>>,
    ) -> io::Result<()> {
        let time_us = packet.time.map(|time| time.as_micros() as u64);
        let mut frames = frames.into_iter().peekable();
        while let Some(frame) = frames.next() {
            // Only a frame of an A-MPDU has a delimiter before it.
            let subframe = (frame.offset > 0).then(|| Subframe {
                reference: self.packets,
                is_last: frames.peek().is_none(),
                eof: frame.eof,
            });
            let mut header = Header::new(time_us, frame.fcs_ok);
            header.describe(packet.plan, packet.preamble, subframe, frame.octets.len());
            self.write_record(packet.time.unwrap_or_default(), header, frame.octets)?;
        }
        self.packets = self.packets.wrapping_add(1);
        Ok(())
    }

    fn write_record(&mut self, time: Duration, header: Header, frame: &[u8]) -> io::Result<()> {
        let too_late = |_| io::Error::other("a pcap file's times end in the year 2106");
        let seconds = u32::try_from(time.as_secs()).map_err(too_late)?;
        let record = [&header.finish(), frame].concat();
        let length = u32::try_from(record.len()).map_err(io::Error::other)?;
        let captured = length.min(LONGEST_RECORD);
        self.write_words(&[seconds, time.subsec_micros(), captured, length])?;
        self.output.write_all(&record[..captured as usize])
    }

    fn write_words(&mut self, words: &[u32]) -> io::Result<()> {
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        self.output.write_all(&bytes)
    }
}

/// Writes a pcap file of frames that end in their FCS, and of which nothing else is known. Radiotap
/// says only whether each FCS is wrong, and every time is zero.
///
/// # Errors
/// If writing fails.
pub fn write<'a>(
    output: &mut impl Write,
    frames: impl IntoIterator<Item = &'a [u8]>,
) -> io::Result<()> {
    let mut writer = Writer::new(output)?;
    for frame in frames {
        writer.write_record(Duration::ZERO, Header::new(None, fcs_is_valid(frame)), frame)?;
    }
    Ok(())
}
