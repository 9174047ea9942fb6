//! What vectors need of a code.

use wifi_ldpc::{BitBuffer, Bits};
use wifi_ldpc_spec::{AnyCode, NamedCode};

use crate::VectorError;

/// A code's part of a vector's or a file's name, such as `648-12`.
pub(crate) fn label_of(code: NamedCode) -> String {
    format!("{}-{}", code.n(), code.rate().to_string().replace('/', ""))
}

pub(crate) fn codeword_of(code: NamedCode, payload: &Bits) -> Result<BitBuffer, VectorError> {
    let mut payload = payload.to_bitvec();
    payload.force_align();
    payload.set_uninitialized(false);
    let mut codeword = BitBuffer::repeat(false, code.n());
    AnyCode::from(code).encode_batch(payload.as_raw_slice(), codeword.as_raw_mut_slice())?;
    Ok(codeword)
}
