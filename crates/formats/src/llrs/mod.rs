//! LLRs, read codeword after codeword into a decoder's own types.

mod buffer;
mod doubts;
mod writer;

use crate::FormatError;
use crate::error::refuse;
use crate::numbers::{Element, Format, Numbers, Source};
pub use buffer::LlrBuffer;
pub use doubts::check_are_llrs;
pub use writer::{LlrOutput, LlrWriter, write_npy_header};

/// Reads a stream of LLRs in constant memory.
///
/// ```
/// use wifi_ldpc::Llrs;
/// use wifi_ldpc_formats::detect::Input;
/// use wifi_ldpc_formats::llrs::{LlrBuffer, LlrReader};
/// use wifi_ldpc_formats::numbers::{Numbers, Options};
///
/// let table = Input::new("index,llr\n0,1.5\n1,-2\n".as_bytes(), None)?;
/// let mut buffer = LlrBuffer::default();
/// LlrReader::new(Numbers::open(table, Options::default())?)?.read(100, &mut buffer)?;
/// assert!(matches!(buffer.llrs(), Llrs::Float([1.5, -2.0])));
/// # Ok::<(), wifi_ldpc_formats::FormatError>(())
/// ```
pub struct LlrReader<'a> {
    numbers: Numbers<'a>,
    /// A fault that came after the whole codewords that were handed out last.
    fault: Option<FormatError>,
}

impl<'a> LlrReader<'a> {
    /// Raw complex numbers are samples of BPSK, whose real parts are the LLRs.
    ///
    /// # Errors
    /// If an array is complex, or its shape is not that of codewords.
    pub fn new(mut numbers: Numbers<'a>) -> Result<Self, FormatError> {
        if numbers.is_complex() && !matches!(numbers.format, Format::Raw(_)) {
            return refuse(
                "the array is complex, and LLRs are real floats or integers: \
                 points are for ppdu decode, and of BPSK you may save the real part",
            );
        }
        numbers.put_in_rows()?;
        Ok(Self { numbers, fault: None })
    }

    /// Puts the next `count` LLRs in `buffer`. It gets fewer at the end of the input, and also
    /// before a fault: then it has the whole codewords that were good, and the next call fails.
    ///
    /// # Errors
    /// If reading fails, or the input is damaged or ambiguous.
    pub fn read(&mut self, count: usize, buffer: &mut LlrBuffer) -> Result<(), FormatError> {
        if let Some(fault) = self.fault.take() {
            buffer.truncate(0);
            return Err(fault);
        }
        let Err(fault) = self.read_up_to_fault(count, buffer) else { return Ok(()) };
        let good = buffer.llrs().len();
        let spare = self.numbers.options.n.and_then(|n| good.checked_rem(n)).unwrap_or(good);
        buffer.truncate(good - spare);
        if spare == good {
            return Err(fault);
        }
        self.fault = Some(fault);
        Ok(())
    }

    fn read_up_to_fault(
        &mut self,
        count: usize,
        buffer: &mut LlrBuffer,
    ) -> Result<(), FormatError> {
        let numbers = &mut self.numbers;
        let is_fixed = numbers.are_in_decoder_units();
        let is_native = numbers.options.word_bits.is_none() && cfg!(target_endian = "little");
        // The decoder's own types go straight to its buffer: a copy would cost a tenth of its time.
        if let Source::Binary(binary) = &mut numbers.source
            && is_native
            && (is_fixed || binary.element == Element::F32)
        {
            let (length, outcome) = binary.read_bytes(buffer.as_bytes_for(count, is_fixed));
            buffer.truncate(length);
            return outcome;
        }
        buffer.truncate(0);
        let parts = 1 + usize::from(numbers.is_complex());
        let outcome = numbers.read(count.saturating_mul(parts), &mut buffer.floats);
        if parts > 1 {
            buffer.floats = buffer.floats.chunks_exact(parts).map(|pair| pair[0]).collect();
        }
        if numbers.are_in_decoder_units() {
            buffer.fixed.extend(buffer.floats.drain(..).map(|units| units as i8));
        }
        outcome
    }
}
