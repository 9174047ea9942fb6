//! One codeword in one call.

use std::string::String;
use std::vec;
use std::vec::Vec;

use super::error::Error;
use super::hex;
use crate::{BitBuffer, Bits, Code, Config, Decoder, Encoder, Llrs, Outcome};

/// Gives a [`Code`] the methods that encode and decode. It comes with the [prelude](crate::prelude).
///
/// Each call allocates its result. For many codewords, keep an [`Encoder`] or a [`Decoder`].
pub trait Codec: sealed::Sealed {
    /// The codeword of `payload`. Each octet's least significant bit is first, as 802.11 sends it.
    /// A payload of fewer than k bits is padded with zeros.
    ///
    /// ```
    /// use wifi_ldpc::prelude::*;
    ///
    /// let codeword = Code::find(648, "1/2")?.encode(b"hello")?;
    /// assert!(codeword.len() == 648 / 8 && codeword.starts_with(b"hello"));
    /// # Ok::<(), wifi_ldpc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `payload` has more than k bits. Zeros may fill its last octet.
    fn encode(&self, payload: &[u8]) -> Result<Vec<u8>, Error>;

    /// Decodes the n LLRs of one codeword. A positive LLR means bit 0, and floats may have any
    /// scale.
    ///
    /// # Errors
    /// If there are not n LLRs, or one is NaN. A codeword that does not converge is no error.
    fn decode<'a>(&self, llrs: impl Into<Llrs<'a>>) -> Result<Decoded, Error>;

    /// The parity bits of a payload in hex, as `wifi-ldpc encode --parity` prints them.
    ///
    /// Hex is read as it is written, so here each octet's **most** significant bit is first. The
    /// payload is one run of digits, or a list of octets such as `de ad` or `0xde, 0xad`. Zeros pad
    /// it to k bits, and the parity to whole octets.
    ///
    /// ```
    /// use wifi_ldpc::prelude::*;
    ///
    /// let parity = Code::find(648, "1/2")?.parity_hex("deadbeef")?;
    /// assert!(parity.starts_with("39d4d415a082ddaf"));
    /// # Ok::<(), wifi_ldpc::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `payload` is not such hex, or is too long, as for [`encode`](Self::encode).
    fn parity_hex(&self, payload: &str) -> Result<String, Error>;
}

mod sealed {
    pub trait Sealed {}

    impl Sealed for crate::Code {}
}

/// A decoded codeword.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the payload is only a guess unless the codeword converged"]
pub struct Decoded {
    /// The k information bits, least significant bit first. Zeros fill the last octet.
    pub payload: Vec<u8>,
    /// Whether the decoder found a codeword. If not, the payload is probably wrong.
    pub converged: bool,
    /// The iterations that it took.
    pub iterations: u16,
}

impl Codec for Code {
    fn encode(&self, payload: &[u8]) -> Result<Vec<u8>, Error> {
        Ok(codeword_of(*self, Bits::from_slice(payload))?.into_vec())
    }

    fn decode<'a>(&self, llrs: impl Into<Llrs<'a>>) -> Result<Decoded, Error> {
        let mut payload = vec![0; self.payload_bytes()];
        let bits = &mut Bits::from_slice_mut(&mut payload)[..self.k()];
        let mut decoder = Decoder::boxed(*self, Config::default())?;
        let Outcome { converged, iterations, .. } = decoder.decode(llrs, bits)?;
        Ok(Decoded { payload, converged, iterations })
    }

    fn parity_hex(&self, payload: &str) -> Result<String, Error> {
        let codeword = codeword_of(*self, &hex::to_bits(payload)?)?;
        Ok(hex::from_bits(&codeword[self.k()..]))
    }
}

fn codeword_of(code: Code, payload: &Bits) -> Result<BitBuffer, Error> {
    let k = code.k();
    let has_ones_past_k = payload.get(k..).is_some_and(Bits::any);
    if payload.len() > k.next_multiple_of(8) || has_ones_past_k {
        return Err(Error::PayloadTooLong { k });
    }
    let mut padded = payload.to_bitvec();
    padded.resize(k, false);
    let mut codeword = BitBuffer::repeat(false, code.n());
    Encoder::new(code).encode(&padded, &mut codeword)?;
    Ok(codeword)
}
