//! Intel HEX. A line is a colon and then these bytes, which sum to zero:
//!
//! ```text
//! :04      0000     00    DEADBEEF  C4
//!  length  address  type  data      checksum
//! ```

use std::collections::VecDeque;

use super::{Dialect, Radix, Word};
use crate::FormatError;
use crate::text::{Lines, Start};

const DATA: u8 = 0;
const END: u8 = 1;
const SEGMENT: u8 = 2;
const UPPER_ADDRESS: u8 = 4;
/// These two say where a program starts, which is no part of the memory.
const ENTRY_POINTS: [u8; 2] = [3, 5];

struct Record {
    address: u16,
    kind: u8,
    data: Vec<u8>,
    sum: u8,
}

impl Record {
    fn parse(line: &str) -> Option<Self> {
        let bytes = hex::decode(line.strip_prefix(':')?).ok()?;
        let &[length, high, low, kind, ref data @ .., _checksum] = &bytes[..] else { return None };
        (data.len() == usize::from(length)).then(|| Self {
            address: u16::from_be_bytes([high, low]),
            kind,
            data: data.to_vec(),
            sum: bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte)),
        })
    }
}

pub(super) fn is_start(text: &str) -> bool {
    Start::contents(text).next().and_then(Record::parse).is_some()
}

pub(super) struct IntelHex<'a> {
    lines: Lines<'a>,
    /// What is added to each record's address.
    base: u64,
    /// The rest of the last record.
    words: VecDeque<Word>,
    ended: bool,
}

impl<'a> IntelHex<'a> {
    pub(super) fn new(lines: Lines<'a>) -> Self {
        Self { lines, base: 0, words: VecDeque::new(), ended: false }
    }

    fn read_line(&mut self) -> Result<(), FormatError> {
        let Some(line) = self.lines.next_line()? else {
            return crate::error::refuse("the Intel HEX file has no end record: is it cut short?");
        };
        if line.content().is_empty() {
            return Ok(());
        }
        let record = Record::parse(line.content());
        let record = record.ok_or_else(|| line.error("this is not a record of Intel HEX"))?;
        if record.sum != 0 {
            return Err(line.error("the checksum of this Intel HEX record is wrong"));
        }
        match (record.kind, &record.data[..]) {
            (DATA, bytes) => {
                for (address, byte) in (self.base + u64::from(record.address)..).zip(bytes) {
                    let digits = format!("{byte:02x}");
                    self.words.push_back(Word::new(&digits, Radix::Hex, address, line.number)?);
                }
            }
            (END, _) => self.ended = true,
            (SEGMENT, &[high, low]) => self.base = u64::from(u16::from_be_bytes([high, low])) << 4,
            (UPPER_ADDRESS, &[high, low]) => {
                self.base = u64::from(u16::from_be_bytes([high, low])) << 16;
            }
            (kind, _) if ENTRY_POINTS.contains(&kind) => {}
            (kind, _) => return Err(line.error(format!("a record of type {kind} cannot be read"))),
        }
        Ok(())
    }
}

impl Dialect for IntelHex<'_> {
    fn next_word(&mut self) -> Result<Option<Word>, FormatError> {
        while self.words.is_empty() && !self.ended {
            self.read_line()?;
        }
        Ok(self.words.pop_front())
    }
}
