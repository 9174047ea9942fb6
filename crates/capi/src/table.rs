//! A caller's own quasi-cyclic code, from its table of shifts.

use std::ffi::c_char;

use wifi_ldpc_spec::AnyCode;

use crate::codes::CodeInfo;
use crate::config::Config;
use crate::decoder::Decoder;
use crate::pointers::{destroy, guard};
use crate::status::{Failure, Status, WIFI_LDPC_ERROR_CODE, WRONG_LENGTH};

const NO_CODE: Failure = Failure(WIFI_LDPC_ERROR_CODE);

/// Any quasi-cyclic code. It never changes, so threads may share it.
pub struct Table {
    code: AnyCode,
    info: CodeInfo,
}

/// Makes a code from `shift_count` shifts, row by row with -1 for a null block, or stores null.
/// Rows may depend on each other, and k is n less the rank. It is `WIFI_LDPC_ERROR_CODE` if the
/// shifts are not whole rows, leave no information bits, or make too large a matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_table_new(
    shifts: *const i16,
    shift_count: usize,
    block_columns: u32,
    z: u32,
    table: *mut *mut Table,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        borrows.create(table, |borrows| {
            let shifts = borrows.input(shifts, shift_count)?;
            let code = AnyCode::from_shifts(shifts, block_columns as usize, z as usize);
            let code = code.map_err(|_| NO_CODE)?;
            let n = code.n() as u32;
            let k = code.k().map_err(|_| NO_CODE)? as u32;
            let block_rows = (shifts.len() / block_columns as usize) as u32;
            Ok(Box::new(Table { code, info: CodeInfo { n, k, z, block_rows, block_columns } }))
        })
    })
}

/// Frees a table. Its decoders stay valid. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_table_free(table: *mut Table) {
    // SAFETY: the header's contract.
    unsafe { destroy(table) }
}

/// As `wifi_ldpc_code_info`. A payload takes (k + 7) / 8 bytes, and a codeword (n + 7) / 8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_table_info(
    table: *const Table,
    info: *mut CodeInfo,
    info_size: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let table = borrows.shared(table)?;
        borrows.growable(info, info_size, 1)?.write(0, table.info);
        Ok(())
    })
}

/// As `wifi_ldpc_encode`. The information bits come first wherever the matrix allows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_table_encode(
    table: *const Table,
    payloads: *const u8,
    payload_bytes: usize,
    codewords: *mut u8,
    codeword_bytes: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let table = borrows.shared(table)?;
        let payloads = borrows.input(payloads, payload_bytes)?;
        let codewords = borrows.output(codewords, codeword_bytes)?;
        table.code.encode_batch(payloads, codewords).map_err(|_| WRONG_LENGTH)
    })
}

/// As `wifi_ldpc_decoder_new_named`. If a payload takes as many bytes as a codeword, the decoder
/// gives codewords. Min-sum takes up to Z = 512 and 32 blocks in a row. Past that it is
/// `WIFI_LDPC_ERROR_VALUE`, and "layered-sum-product" will do.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_table_decoder_new(
    table: *const Table,
    algorithm: *const c_char,
    config: *const Config,
    decoder: *mut *mut Decoder,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        borrows.create(decoder, |borrows| {
            let table = borrows.shared(table)?;
            Decoder::new(&table.code, borrows.text(algorithm)?, borrows.optional(config)?)
        })
    })
}
