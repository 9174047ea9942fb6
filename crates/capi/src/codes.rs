//! The codes: their sizes, their matrices and the encoder.

use codec::qc::QcCode;
use codec::{Bits, Code, Rate};
use wifi_ldpc_spec::{AnyCode, NamedCode};

use crate::pointers::{Growable, guard};
use crate::status::{Failure, Fallible, Status, WIFI_LDPC_ERROR_CODE, WRONG_LENGTH, check_length};

/// A code by its length and its rate, such as `{1944, 5, 6}`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct CodeName {
    /// 648, 1296 or 1944, 3888 for the draft of 802.11bn, or 672 for 802.11ad.
    pub n: u32,
    /// The rate is 1/2, 2/3, 3/4 or 5/6. With n = 672 it is 1/2, 5/8, 3/4 or 13/16.
    pub rate_numerator: u32,
    /// See `rate_numerator`.
    pub rate_denominator: u32,
}

impl CodeName {
    pub(crate) fn named(self) -> Fallible<NamedCode> {
        let rate = (self.rate_numerator as usize, self.rate_denominator as usize);
        match QcCode::ALL.iter().find(|code| code.n() == self.n as usize && code.rate() == rate) {
            Some(&code) => Ok(NamedCode::Qc(code)),
            None => self.code().map(NamedCode::Wifi),
        }
    }

    /// The code, if it is one of the 12.
    pub(crate) fn code(self) -> Fallible<Code> {
        let rate =
            Rate::from_fraction(self.rate_numerator as usize, self.rate_denominator as usize)?;
        Ok(Code::new((self.n as usize).try_into()?, rate))
    }
}

impl From<NamedCode> for CodeName {
    fn from(code: NamedCode) -> Self {
        Self {
            n: code.n() as u32,
            rate_numerator: code.rate().numerator() as u32,
            rate_denominator: code.rate().denominator() as u32,
        }
    }
}

/// A code's sizes. It can grow.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct CodeInfo {
    /// Bits in a codeword.
    pub n: u32,
    /// Information bits.
    pub k: u32,
    /// The size Z of a block of H.
    pub z: u32,
    /// Rows of the base matrix.
    pub block_rows: u32,
    /// Columns of the base matrix.
    pub block_columns: u32,
}

// SAFETY: its fields are all of one size.
unsafe impl Growable for CodeInfo {
    const FIRST_SIZE: usize = 20;
}

/// Lists the codes, from index 0. Past the last one it is `WIFI_LDPC_ERROR_CODE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_code_at(index: usize, code: *mut CodeName) -> Status {
    guard(|borrows| {
        // SAFETY: the header's contract.
        let code = unsafe { borrows.exclusive(code) }?;
        *code = NamedCode::all().nth(index).ok_or(Failure(WIFI_LDPC_ERROR_CODE))?.into();
        Ok(())
    })
}

/// The information bits k of a code, or 0 if there is no such code. A payload takes (k + 7) / 8
/// bytes, and a codeword n / 8.
#[unsafe(no_mangle)]
pub extern "C" fn wifi_ldpc_payload_bits(code: CodeName) -> usize {
    code.named().map_or(0, NamedCode::k)
}

/// A code's sizes. `info_size` is `sizeof *info`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_code_info(
    code: CodeName,
    info: *mut CodeInfo,
    info_size: usize,
) -> Status {
    guard(|borrows| {
        // SAFETY: the header's contract.
        let mut info = unsafe { borrows.growable(info, info_size, 1) }?;
        let code = code.named()?;
        let n = code.n() as u32;
        let k = code.k() as u32;
        let z = code.z() as u32;
        info.write(0, CodeInfo { n, k, z, block_rows: (n - k) / z, block_columns: n / z });
        Ok(())
    })
}

/// The base matrix row by row, block_rows times block_columns shifts, with -1 for a null block.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_base_matrix(
    code: CodeName,
    shifts: *mut i16,
    shift_count: usize,
) -> Status {
    guard(|borrows| {
        // SAFETY: the header's contract.
        let shifts = unsafe { borrows.output(shifts, shift_count) }?;
        let matrix = code.named()?.matrix();
        let columns = matrix.block_columns();
        check_length(shifts.len(), matrix.block_rows() * columns)?;
        for (index, shift) in shifts.iter_mut().enumerate() {
            *shift = matrix.shift(index / columns, index % columns).map_or(-1, |by| by as i16);
        }
        Ok(())
    })
}

/// Counts the checks that a word of n / 8 bytes fails. A codeword fails none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_unsatisfied_checks(
    code: CodeName,
    word: *const u8,
    word_bytes: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let word = borrows.input(word, word_bytes)?;
        let count = borrows.exclusive(count)?;
        let matrix = code.named()?.matrix();
        check_length(word.len(), matrix.column_count() / 8)?;
        *count = matrix.unsatisfied_checks(Bits::from_slice(word)).map_err(|_| WRONG_LENGTH)?;
        Ok(())
    })
}

/// Encodes one payload, or any number of them one after another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_encode(
    code: CodeName,
    payloads: *const u8,
    payload_bytes: usize,
    codewords: *mut u8,
    codeword_bytes: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let payloads = borrows.input(payloads, payload_bytes)?;
        let codewords = borrows.output(codewords, codeword_bytes)?;
        Ok(AnyCode::from(code.named()?).encode_batch(payloads, codewords)?)
    })
}
