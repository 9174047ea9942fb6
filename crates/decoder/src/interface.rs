//! The one interface of every decoder, on any code, for tools that choose a decoder at run time.
//!
//! [`Decode`] is for a packet receiver, which names one of the 12 codes in each call. A
//! [`CodewordDecoder`] holds its code, so that code can be any matrix. [`OnCode`] makes the first
//! kind into the second.

use alloc::vec;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_tables::Code;

use crate::batch::check_llrs;
use crate::{Decode, DecodeError, Decoder, Llrs, Outcome, QcDecoder};

/// A decoder of one code.
pub trait CodewordDecoder: Any + fmt::Debug + Send + Sync {
    /// Bits in a codeword.
    fn n(&self) -> usize;

    /// The bits at the start of a codeword that it gives as a payload. Every information bit is
    /// among them.
    fn k(&self) -> usize;

    /// Decodes one codeword for each of `outcomes`. Each row has k or n bits, packed LSB first
    /// into whole bytes. If both take as many bytes, a row is the whole codeword.
    ///
    /// # Errors
    ///
    /// If `llrs` or `rows` has the wrong length for that many codewords, or an LLR is NaN.
    fn decode_batch(
        &mut self,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError>;

    /// Decodes one codeword into its n posterior LLRs, or gives `None` if it has no soft output.
    ///
    /// # Errors
    ///
    /// If there are not n LLRs, or one is NaN.
    fn decode_soft(&mut self, llrs: Llrs<'_>) -> Result<Option<SoftOutput>, DecodeError>;
}

/// How one codeword went, and its LLRs.
pub type SoftOutput = (Outcome, Posteriors);

/// LLRs after decoding. A negative one is a decision for 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Posteriors {
    /// From a fixed-point decoder, in its units.
    Fixed(Vec<i16>),
    /// From a floating-point decoder.
    Float(Vec<f32>),
}

impl Posteriors {
    /// Each bit's hard decision.
    pub fn bits(&self) -> Vec<bool> {
        match self {
            Self::Fixed(llrs) => llrs.iter().map(|&llr| llr < 0).collect(),
            Self::Float(llrs) => llrs.iter().map(|&llr| llr < 0.0).collect(),
        }
    }
}

/// Fills `row` with `bits`, LSB first, and then with zeros.
pub fn pack(bits: impl IntoIterator<Item = bool>, row: &mut [u8]) {
    row.fill(0);
    for (mut slot, bit) in Bits::from_slice_mut(row).iter_mut().zip(bits) {
        *slot = bit;
    }
}

/// [`CodewordDecoder::decode_batch`] for a decoder of an (`n`, `k`) code that takes one codeword at
/// a time, as `decode` does.
///
/// # Errors
///
/// As for `decode_batch`.
pub fn decode_in_turn(
    (n, k): (usize, usize),
    llrs: Llrs<'_>,
    rows: &mut [u8],
    outcomes: &mut [Outcome],
    mut decode: impl FnMut(Llrs<'_>) -> Result<SoftOutput, DecodeError>,
) -> Result<(), DecodeError> {
    check_llrs(n, llrs, outcomes.len())?;
    let payloads = outcomes.len() * k.div_ceil(8);
    let codewords = outcomes.len() * n.div_ceil(8);
    let row_bits = match rows.len() {
        actual if actual == codewords => n,
        actual if actual == payloads => k,
        actual => return Err(DecodeError::QcOutput { payloads, codewords, actual }),
    };
    let row_bytes = row_bits.div_ceil(8);
    let words = (0..).map_while(|index| llrs.get(index * n..(index + 1) * n));
    for (index, (word, outcome)) in words.zip(outcomes).enumerate() {
        let in_batch = |error: DecodeError| error.map_index(|position| index * n + position);
        let posteriors;
        (*outcome, posteriors) = decode(word).map_err(in_batch)?;
        let row = &mut rows[index * row_bytes..][..row_bytes];
        pack(posteriors.bits().into_iter().take(row_bits), row);
    }
    Ok(())
}

/// The two 8-bit decoders have the same methods, and differ in where they keep n and k.
macro_rules! min_sum_decoder {
    ($decoder:ty, |$this:ident| $sizes:expr) => {
        impl CodewordDecoder for $decoder {
            fn n(&self) -> usize {
                let $this = self;
                $sizes.n()
            }

            fn k(&self) -> usize {
                let $this = self;
                $sizes.k()
            }

            fn decode_batch(
                &mut self,
                llrs: Llrs<'_>,
                rows: &mut [u8],
                outcomes: &mut [Outcome],
            ) -> Result<(), DecodeError> {
                <$decoder>::decode_batch(self, llrs, rows, outcomes)
            }

            fn decode_soft(&mut self, llrs: Llrs<'_>) -> Result<Option<SoftOutput>, DecodeError> {
                let mut posteriors = vec![0; CodewordDecoder::n(self)];
                let outcome = <$decoder>::decode_soft(self, llrs, &mut posteriors)?;
                let widened = posteriors.into_iter().map(i16::from).collect();
                Ok(Some((outcome, Posteriors::Fixed(widened))))
            }
        }
    };
}

min_sum_decoder!(Decoder, |decoder| decoder.code());
min_sum_decoder!(QcDecoder<Vec<i8>>, |decoder| decoder);

/// Any [`Decode`], such as the rescue, the deep decoder or sum-product, held to one code.
#[derive(Debug)]
pub struct OnCode<D>(pub Code, pub D);

impl<D: Decode + fmt::Debug + Send + Sync + 'static> CodewordDecoder for OnCode<D> {
    fn n(&self) -> usize {
        self.0.n()
    }

    fn k(&self) -> usize {
        self.0.k()
    }

    fn decode_batch(
        &mut self,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        self.1.decode_rows(self.0, llrs, rows, outcomes)
    }

    fn decode_soft(&mut self, _: Llrs<'_>) -> Result<Option<SoftOutput>, DecodeError> {
        Ok(None)
    }
}
