//! The encoder of any quasi-cyclic code whose parity part has a known shape.

mod named;
mod structure;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::{low_mask, pack, read_at, unpack};
use wifi_ldpc_lifting::LiftedMatrix;

use crate::EncodeError;
use crate::error::{check_output, check_payload};
use bitvec::field::BitField;
use named::EncodeRow;
use structure::Structure;

/// Blocks are summed this many bits at a time, which [`read_at`] can give from any position.
const STRETCH: usize = 120;

/// Encodes a quasi-cyclic code in linear time, with no memory but the codeword's.
///
/// The matrix's last block columns, as many as it has block rows, must be a dual diagonal, two
/// interleaved ones, or block triangular. Lower-triangular rows may follow a dual diagonal. That
/// covers every Wi-Fi code.
///
/// A matrix from [`LiftedMatrix::of_qc`] has an encoder of its own in optimised 64-bit builds, which
/// is several times as fast and works on the stack.
///
/// ```
/// use wifi_ldpc::qc::{QcCode, QcEncoder};
/// use wifi_ldpc::{Bits, LiftedMatrix};
///
/// let matrix = LiftedMatrix::of_qc(QcCode::N672R12);
/// let mut codeword = [0; 84];
/// QcEncoder::new(matrix)?.encode_batch(&[0xa5; 42], &mut codeword)?;
/// assert_eq!(matrix.unsatisfied_checks(Bits::from_slice(&codeword))?, 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct QcEncoder<'a, Shift = i8> {
    matrix: LiftedMatrix<'a, Shift>,
    method: Method,
}

#[derive(Clone, Copy, Debug)]
enum Method {
    /// Code that was compiled for this very matrix.
    Named(EncodeRow),
    /// Block by block, from the table of shifts.
    General(Structure),
}

/// A codeword in the making: whole bytes, which are fast, or bits that may start anywhere.
trait Word {
    /// The [`STRETCH`] bits from `position` on, or as many as there are, and then any bits.
    fn read(&self, position: usize) -> u128;
    /// Sets `count` bits from `position` on, which are zeros so far. `bits` has no more than those.
    fn write(&mut self, position: usize, count: usize, bits: u128);
}

impl Word for [u8] {
    #[inline]
    fn read(&self, position: usize) -> u128 {
        read_at(self, position)
    }

    #[inline]
    fn write(&mut self, position: usize, _count: usize, bits: u128) {
        let aligned = bits << (position % 8);
        let rest = &mut self[position / 8..];
        if let Some(window) = rest.first_chunk_mut() {
            *window = (u128::from_le_bytes(*window) | aligned).to_le_bytes();
        } else {
            rest.iter_mut().zip(aligned.to_le_bytes()).for_each(|(byte, new)| *byte |= new);
        }
    }
}

impl Word for Bits {
    fn read(&self, position: usize) -> u128 {
        self[position..self.len().min(position + STRETCH)].load_le()
    }

    fn write(&mut self, position: usize, count: usize, bits: u128) {
        self[position..position + count].store_le(bits);
    }
}

impl<'a, Shift: Copy + Into<i64>> QcEncoder<'a, Shift> {
    /// The encoder of `matrix`.
    ///
    /// # Errors
    ///
    /// [`EncodeError::Unstructured`], if the parity part has none of the known shapes.
    pub fn new(matrix: LiftedMatrix<'a, Shift>) -> Result<Self, EncodeError> {
        let method = match matrix.qc_code().and_then(named::encoder_of) {
            Some(encode_row) => Method::Named(encode_row),
            None => Method::General(Structure::of(matrix).ok_or(EncodeError::Unstructured)?),
        };
        Ok(Self { matrix, method })
    }

    /// Bits in a codeword.
    pub fn n(&self) -> usize {
        self.matrix.column_count()
    }

    /// Information bits, which come first in a codeword.
    pub fn k(&self) -> usize {
        self.n() - self.matrix.row_count()
    }

    /// Writes the n-bit codeword of a k-bit payload.
    ///
    /// # Errors
    ///
    /// If either has another length.
    pub fn encode(&self, payload: &Bits, codeword: &mut Bits) -> Result<(), EncodeError> {
        check_output(self.n(), codeword.len())?;
        check_payload(self.k(), payload.len())?;
        match self.method {
            Method::Named(encode_row) => encode_unpacked(encode_row, payload, codeword),
            Method::General(structure) => {
                codeword[..self.k()].copy_from_bitslice(payload);
                codeword[self.k()..].fill(false);
                self.add_parity(structure, codeword);
            }
        }
        Ok(())
    }

    /// Encodes any number of payloads that are packed LSB first. This is the faster call.
    ///
    /// Each payload and each codeword takes whole bytes. A payload's bits past k are ignored, and
    /// zeros fill a codeword's last byte.
    ///
    /// # Errors
    ///
    /// If the buffers do not hold the same whole number of rows.
    pub fn encode_batch(&self, payloads: &[u8], codewords: &mut [u8]) -> Result<(), EncodeError> {
        let payload_bytes = self.k().div_ceil(8);
        let codeword_bytes = self.n().div_ceil(8);
        let rows = codewords.len() / codeword_bytes;
        if payloads.len() != rows * payload_bytes || codewords.len() != rows * codeword_bytes {
            let (payloads, codewords) = (payloads.len(), codewords.len());
            return Err(EncodeError::QcBatchShape { payloads, codewords });
        }
        let spare_bits = 8 * payload_bytes - self.k();
        let pairs = payloads.chunks(payload_bytes).zip(codewords.chunks_mut(codeword_bytes));
        for (payload, codeword) in pairs {
            match self.method {
                Method::Named(encode_row) => encode_row(payload, codeword),
                Method::General(structure) => {
                    codeword[..payload_bytes].copy_from_slice(payload);
                    codeword[payload_bytes - 1] &= 0xff >> spare_bits;
                    codeword[payload_bytes..].fill(0);
                    self.add_parity(structure, codeword);
                }
            }
        }
        Ok(())
    }

    /// Completes a word that has its information bits, and zeros after them.
    fn add_parity(&self, structure: Structure, word: &mut (impl Word + ?Sized)) {
        let rows = self.matrix.block_rows();
        let first_parity = self.matrix.block_columns() - rows;
        match structure {
            Structure::Upper => {
                for row in (0..rows).rev() {
                    self.solve_row(word, row, first_parity + row);
                }
            }
            Structure::Lower { core, stride, first_shifts } => {
                for (diagonal, &shift) in first_shifts.iter().enumerate().take(stride) {
                    let its_rows = (diagonal..core).step_by(stride);
                    let blocks = its_rows.flat_map(|row| self.matrix.blocks(row));
                    let information = blocks.filter(|&(column, _)| column < first_parity);
                    self.solve(word, first_parity + diagonal, shift, information);
                }
                for row in 0..core - stride {
                    self.solve_row(word, row, first_parity + row + stride);
                }
                for row in core..rows {
                    self.solve_row(word, row, first_parity + row);
                }
            }
        }
    }

    /// Works out the block `unknown` from a row whose other blocks are all known.
    fn solve_row(&self, word: &mut (impl Word + ?Sized), row: usize, unknown: usize) {
        let shift = self.matrix.shift(row, unknown).unwrap_or_default();
        let known = self.matrix.blocks(row).filter(|&(column, _)| column != unknown);
        self.solve(word, unknown, shift, known);
    }

    /// Sets the block `unknown` so that, shifted by `shift`, it equals the sum of the `known`
    /// blocks, each with its own shift.
    fn solve(
        &self,
        word: &mut (impl Word + ?Sized),
        unknown: usize,
        shift: usize,
        known: impl Iterator<Item = (usize, usize)> + Clone,
    ) {
        let z = self.matrix.z();
        if z <= STRETCH {
            // A block fits in one word, so it is read once and rotated there.
            let mask = low_mask(z);
            let rotated = |block: u128, shift: usize| block >> shift ^ block << (z - shift);
            let sum = known.fold(0, |sum, (column, own_shift)| {
                sum ^ rotated(word.read(column * z) & mask, own_shift)
            });
            return word.write(unknown * z, z, rotated(sum & mask, z - shift) & mask);
        }
        let wrap = |index: usize| if index < z { index } else { index - z };
        for first in (0..z).step_by(STRETCH) {
            let count = STRETCH.min(z - first);
            let check = wrap(first + z - shift);
            let sum = known.clone().fold(0, |sum, (column, own_shift)| {
                let start = wrap(check + own_shift);
                let mut bits = word.read(column * z + start);
                let until_end = z - start;
                if until_end < count {
                    bits = bits & low_mask(until_end) | word.read(column * z) << until_end;
                }
                sum ^ bits
            });
            word.write(unknown * z + first, count, sum & low_mask(count));
        }
    }
}

/// Out of line, so that a build without the named encoders does not pay for its stack.
#[inline(never)]
fn encode_unpacked(encode_row: EncodeRow, payload: &Bits, codeword: &mut Bits) {
    let mut packed_payload = [0; named::MAX_BYTES];
    let mut packed_codeword = [0; named::MAX_BYTES];
    pack(payload, &mut packed_payload);
    encode_row(&packed_payload, &mut packed_codeword);
    unpack(&packed_codeword, codeword);
}
