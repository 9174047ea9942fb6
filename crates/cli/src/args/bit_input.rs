//! An input of bits: payloads, codewords or a packet.

use anyhow::{Context, Error, Result, anyhow, bail};
use wifi_ldpc::BitBuffer;
use wifi_ldpc_formats::bits::{BitFormat, BitOptions, BitOrder, BitReader};
use wifi_ldpc_formats::detect::{Content, Input};
use wifi_ldpc_formats::memory::MemoryFormat;

use super::{BitInputArg, InputArgs};

pub(crate) const BIT_INPUT_HELP: &str = "\
The input's format: bin is raw bytes, unpacked is one bit a byte, and memh and memb are Verilog's \
memory files [default: what the file's header or name says, or hex]";

/// Opens payloads of `expected` bits. They may hold anything, so `from` is taken at its word.
pub(crate) fn open_bits(
    args: &InputArgs,
    from: Option<BitInputArg>,
    order: BitOrder,
    expected: usize,
) -> Result<BitReader<'static>> {
    let input = args.examine()?;
    let from = from.unwrap_or_else(|| named_by(&input, expected));
    if from == BitInputArg::Bin && input.content() == Content::Unpacked {
        note!("note: every byte is 0 or 1: if each is one bit, use --from unpacked");
    } else if from == BitInputArg::Bin && input.is_written_numbers() {
        note!("note: this is text, and its characters are taken as bytes: is --from hex meant?");
    }
    reader(args, input, from, order, expected)
}

/// For a payload, which may have any length. A codeword that was misread is refused by its length.
pub(crate) fn note_doubt(reader: &BitReader<'_>) {
    if let Some(note) = reader.note() {
        note!("note: {note}");
    }
}

/// The format that the input's header or its file's extension names.
fn named_by(input: &Input<'_>, expected: usize) -> BitInputArg {
    match (input.content(), input.extension()) {
        (Content::Npy | Content::Mat, _) => BitInputArg::Bits,
        (Content::Unpacked, "u8") => BitInputArg::Unpacked,
        (Content::Binary, "bin") if input.has_zero_byte() => BitInputArg::Bin,
        _ if input.is_right_aligned_word(expected) => BitInputArg::Memh,
        _ => BitInputArg::Hex,
    }
}

fn reader(
    args: &InputArgs,
    input: Input<'static>,
    from: BitInputArg,
    order: BitOrder,
    expected: usize,
) -> Result<BitReader<'static>> {
    let word_bits = args.word_bits;
    let (format, memory) = match from {
        BitInputArg::Hex => (BitFormat::Hex, word_bits.and(Some(MemoryFormat::Memh))),
        BitInputArg::Memh => (BitFormat::Hex, Some(MemoryFormat::Memh)),
        BitInputArg::Memb => (BitFormat::Hex, Some(MemoryFormat::Memb)),
        _ if word_bits.is_some() => bail!("--word-bits is for memory files, as with --from memh"),
        BitInputArg::Bits => (BitFormat::Bits, None),
        BitInputArg::Bin => (BitFormat::Bin, None),
        BitInputArg::Unpacked => (BitFormat::Unpacked, None),
    };
    let options = BitOptions { format, memory, word_bits, order, expected };
    BitReader::open(input, &options).with_context(|| args.name())
}

/// Reads coded words of one length. In hex and bin, zeros fill each one's last byte.
pub(crate) struct Rows {
    reader: BitReader<'static>,
    pub(crate) length: usize,
    started: bool,
    /// A fault that came after the words that were handed out last.
    fault: Option<Error>,
}

impl Rows {
    pub(crate) fn open(
        args: &InputArgs,
        from: Option<BitInputArg>,
        order: BitOrder,
        length: usize,
    ) -> Result<Self> {
        Self::new(args, args.examine()?, from, order, length)
    }

    /// Coded bits are as good as random, so raw bytes that are all text, or all 0 and 1, are
    /// surely something else.
    pub(super) fn new(
        args: &InputArgs,
        input: Input<'static>,
        from: Option<BitInputArg>,
        order: BitOrder,
        length: usize,
    ) -> Result<Self> {
        let from = match (from.unwrap_or_else(|| named_by(&input, length)), input.content()) {
            (BitInputArg::Bin, Content::Unpacked) => {
                note!(
                    "note: every byte is 0 or 1, so each is read as one bit, as by --from unpacked"
                );
                BitInputArg::Unpacked
            }
            (BitInputArg::Bin | BitInputArg::Unpacked, _) if input.is_written_numbers() => {
                bail!("{}: this is text, not raw bytes: {}", args.name(), input.advice_for_text())
            }
            (from, _) => from,
        };
        let reader = reader(args, input, from, order, length)?;
        Ok(Self { reader, length, started: false, fault: None })
    }

    pub(crate) fn has_whole_bytes(&self) -> bool {
        self.reader.has_whole_bytes()
    }

    /// Up to `count` words without their padding. The last may be cut short by the input's end.
    /// Before a fault come the whole words that were good, and the next call fails.
    pub(crate) fn read(&mut self, count: usize) -> Result<BitBuffer> {
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        let stored_length =
            if self.has_whole_bytes() { self.length.next_multiple_of(8) } else { self.length };
        let wanted = count.saturating_mul(stored_length);
        let mut bits = match self.reader.read(wanted) {
            Ok(bits) => bits,
            Err(fault) => {
                self.fault = Some(fault.into());
                let mut good = self.reader.read(wanted)?;
                good.truncate(good.len() - good.len() % stored_length);
                good
            }
        };
        if !self.started && self.reader.binary_digits() >= Some(64) && bits.any() {
            note!("hint: every hex digit is 0 or 1, so you may want --from bits");
        }
        self.started = true;
        if stored_length != self.length {
            bits = self.without_padding(&bits, stored_length);
        }
        self.fault.take_if(|_| bits.is_empty()).map_or(Ok(bits), Err)
    }

    /// Fails if the last read stopped at a fault, for a caller that has no use for a part.
    pub(crate) fn check_no_fault(&mut self) -> Result<()> {
        self.fault.take().map_or(Ok(()), Err)
    }

    fn without_padding(&mut self, bits: &BitBuffer, stored_length: usize) -> BitBuffer {
        let mut words = BitBuffer::new();
        for row in bits.chunks(stored_length) {
            let (word, padding) = row.split_at(self.length.min(row.len()));
            if padding.any() {
                self.fault = Some(anyhow!(
                    "the bits that fill the last byte of a {}-bit word must be zero",
                    self.length
                ));
                break;
            }
            words.extend_from_bitslice(word);
        }
        words
    }
}
