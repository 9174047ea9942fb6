//! A code of which only some bits are sent, as the last line of a `.qc` file may say.

use std::sync::Arc;

use wifi_ldpc::{Bits, DecodeError, Llrs, UNITS_PER_LLR};
use wifi_ldpc_graph::ParityCheck;

use crate::code::pack;
use crate::{AnyCode, GeneralCode, SpecError, invalid};

/// A code, and which of its bits are sent.
#[derive(Debug)]
pub struct PuncturedCode {
    general: Arc<GeneralCode>,
    /// The same code, as the encoder and the decoders take it.
    whole: AnyCode,
    sent: Vec<usize>,
}

impl AnyCode {
    /// The code without the block columns that its table marks as punctured. Its codewords, its
    /// decoders' input and its [`n`](Self::n) are then only the bits that are sent.
    ///
    /// ```
    /// use wifi_ldpc_graph::{BaseMatrix, ParityCheck};
    /// use wifi_ldpc_spec::AnyCode;
    ///
    /// let transmitted = vec![true, false, true];
    /// let table = BaseMatrix { shifts: vec![0, 1, 0], columns: 3, z: 4, transmitted };
    /// let code = AnyCode::general(ParityCheck::lift(table)?).punctured()?;
    /// assert_eq!((code.n(), code.whole().n()), (8, 12));
    /// # Ok::<(), wifi_ldpc_spec::SpecError>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix has no puncturing line, or that leaves fewer bits than a payload has.
    pub fn punctured(&self) -> Result<Self, SpecError> {
        let whole = self.whole().clone();
        let table = whole.table().filter(|table| !table.transmitted.is_empty());
        let (Self::General(general), Some(table)) = (whole.clone(), table) else {
            return invalid("the matrix has no puncturing line, such as a .qc file may end with");
        };
        let is_sent = |bit: &usize| table.transmitted.get(bit / table.z) != Some(&false);
        let sent: Vec<usize> = (0..whole.n()).filter(is_sent).collect();
        if sent.len() == whole.n() {
            return Ok(whole);
        }
        if sent.len() < whole.k().unwrap_or(1) {
            return invalid(format!(
                "the puncturing line leaves {} bits, which cannot carry a payload",
                sent.len()
            ));
        }
        Ok(Self::Punctured(Arc::new(PuncturedCode { general, whole, sent })))
    }

    /// The code with all its bits, punctured or not.
    pub fn whole(&self) -> &Self {
        match self {
            Self::Punctured(code) => &code.whole,
            _ => self,
        }
    }

    /// Where the parity bits are among the bits that are sent, in rising order.
    ///
    /// # Errors
    /// As [`k`](Self::k).
    pub fn parity_positions(&self) -> Result<Vec<usize>, SpecError> {
        let information = self.information_positions()?;
        let in_whole = |bit: usize| match self {
            Self::Punctured(code) => code.sent[bit],
            _ => bit,
        };
        let is_parity = |&bit: &usize| information.binary_search(&in_whole(bit)).is_err();
        Ok((0..self.n()).filter(is_parity).collect())
    }
}

/// The LLRs of whole codewords, of the same kind as those that were received.
pub(crate) enum Filled {
    Fixed(Vec<i8>),
    Marked(Vec<i8>),
    Float(Vec<f32>),
}

impl Filled {
    pub(crate) fn llrs(&self) -> Llrs<'_> {
        match self {
            Self::Fixed(llrs) => Llrs::Fixed(llrs),
            Self::Marked(llrs) => Llrs::Marked(llrs),
            Self::Float(llrs) => Llrs::Float(llrs),
        }
    }
}

impl PuncturedCode {
    /// The code with all its bits.
    pub fn whole(&self) -> &AnyCode {
        &self.whole
    }

    /// Its H.
    pub fn matrix(&self) -> &ParityCheck {
        &self.general.matrix
    }

    /// Where a whole codeword has the bits that are sent, in rising order.
    pub fn sent(&self) -> &[usize] {
        &self.sent
    }

    pub(crate) fn encode_batch(&self, payloads: &[u8], rows: &mut [u8]) -> Result<(), SpecError> {
        let row_bytes = self.sent.len().div_ceil(8);
        let whole_bytes = self.whole.n().div_ceil(8);
        if !rows.len().is_multiple_of(row_bytes) {
            return invalid(format!("expected {row_bytes} bytes for each codeword"));
        }
        let mut codewords = vec![0; rows.len() / row_bytes * whole_bytes];
        self.whole.encode_batch(payloads, &mut codewords)?;
        for (codeword, row) in codewords.chunks(whole_bytes).zip(rows.chunks_mut(row_bytes)) {
            let codeword = Bits::from_slice(codeword);
            pack(self.sent.iter().map(|&bit| codeword[bit]), row);
        }
        Ok(())
    }

    /// Puts an LLR of 0 in the place of each bit that was not sent.
    pub(crate) fn fill(&self, received: Llrs<'_>) -> Result<Filled, DecodeError> {
        let floats = || {
            let mut floats = vec![0.0; received.len()];
            received.to_floats(&mut floats);
            floats
        };
        Ok(match received {
            Llrs::Fixed(llrs) => Filled::Fixed(self.spread(llrs)),
            Llrs::Marked(llrs) => Filled::Marked(self.spread(llrs)),
            // Hard bits have no way to say "unknown", so they become the decoder's units.
            Llrs::Hard(_) => {
                let to_units = |llr: f32| (llr * f32::from(UNITS_PER_LLR)) as i8;
                let units: Vec<i8> = floats().into_iter().map(to_units).collect();
                Filled::Fixed(self.spread(&units))
            }
            _ => {
                let floats = floats();
                // The decoder would give its place among the filled LLRs, which nobody sent.
                if let Some(index) = floats.iter().position(|llr| llr.is_nan()) {
                    return Err(DecodeError::NotANumber { index });
                }
                Filled::Float(self.spread(&floats))
            }
        })
    }

    fn spread<T: Copy + Default>(&self, received: &[T]) -> Vec<T> {
        let n = self.whole.n();
        let mut filled = vec![T::default(); received.len() / self.sent.len() * n];
        for (word, whole) in received.chunks(self.sent.len()).zip(filled.chunks_mut(n)) {
            for (&bit, &llr) in self.sent.iter().zip(word) {
                whole[bit] = llr;
            }
        }
        filled
    }
}
