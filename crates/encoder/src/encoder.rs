//! The encoder of the 12 codes.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::{BitWriter, pack, unpack};
use wifi_ldpc_tables::codes::{self, StaticCode};
use wifi_ldpc_tables::{Code, MAX_N};

use crate::EncodeError;
use crate::error::{check_output, check_payload};

const MAX_BYTES: usize = MAX_N / 8;

/// Encodes one code. It has no state and costs nothing to make.
///
/// ```
/// use wifi_ldpc::{Bits, Code, Encoder};
///
/// let encoder = Encoder::new(Code::find(648, "2/3")?);
/// let payload = [0xa5; 54];
/// let mut codeword = [0; 81];
/// encoder.encode(Bits::from_slice(&payload), Bits::from_slice_mut(&mut codeword))?;
/// assert_eq!(codeword[..54], payload);
///
/// let mut parity = [0; 27];
/// encoder.encode_parity(Bits::from_slice(&payload), Bits::from_slice_mut(&mut parity))?;
/// assert_eq!(codeword[54..], parity);
///
/// let mut two_codewords = [0; 2 * 81];
/// encoder.encode_batch(&[0xa5; 2 * 54], &mut two_codewords)?;
/// assert_eq!(two_codewords[81..], codeword);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Encoder {
    code: Code,
    encode_row: fn(&[u8], &mut [u8]),
}

macro_rules! constructors {
    ($($name:ident $length:ident $rate:ident),+) => {
        /// Compiled here, so that the caller's optimisation level does not matter.
        #[allow(non_snake_case)]
        mod rows {$(
            #[inline(never)]
            pub(super) fn $name(payload: &[u8], codeword: &mut [u8]) {
                crate::parity::encode::<super::codes::$name>(payload, codeword)
            }
        )+}

        impl Encoder {
            /// An encoder for a code that is chosen at run time.
            pub const fn new(code: Code) -> Self {
                const ROWS: &[fn(&[u8], &mut [u8])] = &[$(rows::$name),+];
                let encode_row = ROWS[code.index()];
                Self { code, encode_row }
            }
        }
    };
}

wifi_ldpc_tables::with_all_codes!(constructors);

impl Encoder {
    /// An encoder for a code that is known at compile time. It links none of the other eleven.
    pub const fn fixed<C: StaticCode>() -> Self {
        const { Self::new(C::CODE) }
    }

    /// The code that it encodes.
    pub const fn code(&self) -> Code {
        self.code
    }

    /// Writes the n-bit codeword of a k-bit payload.
    ///
    /// # Errors
    ///
    /// If either has another length.
    pub fn encode(&self, payload: &Bits, codeword: &mut Bits) -> Result<(), EncodeError> {
        check_output(self.code.n(), codeword.len())?;
        unpack(&self.packed_codeword(payload)?, codeword);
        Ok(())
    }

    /// Writes only the n - k parity bits of a k-bit payload.
    ///
    /// # Errors
    ///
    /// If either has another length.
    pub fn encode_parity(&self, payload: &Bits, parity: &mut Bits) -> Result<(), EncodeError> {
        check_output(self.code.m(), parity.len())?;
        let mut bytes = [0; MAX_BYTES];
        let mut writer = BitWriter::new(&mut bytes, 0);
        writer.copy(&self.packed_codeword(payload)?, self.code.k(), self.code.m());
        writer.finish();
        unpack(&bytes, parity);
        Ok(())
    }

    /// Encodes any number of payloads that are packed LSB first. This is the fastest call.
    ///
    /// Each payload takes [`Code::payload_bytes`] bytes, of which the bits past k are ignored,
    /// and each codeword takes [`Code::codeword_bytes`].
    ///
    /// # Errors
    ///
    /// If the buffers do not hold the same whole number of rows.
    pub fn encode_batch(&self, payloads: &[u8], codewords: &mut [u8]) -> Result<(), EncodeError> {
        let (payload_bytes, codeword_bytes) =
            (self.code.payload_bytes(), self.code.codeword_bytes());
        let rows = codewords.len() / codeword_bytes;
        if (payloads.len(), codewords.len()) != (rows * payload_bytes, rows * codeword_bytes) {
            let (payloads, codewords) = (payloads.len(), codewords.len());
            return Err(EncodeError::BatchShape { code: self.code, payloads, codewords });
        }
        for row in 0..rows {
            (self.encode_row)(
                &payloads[row * payload_bytes..],
                &mut codewords[row * codeword_bytes..],
            );
        }
        Ok(())
    }

    fn packed_codeword(&self, payload: &Bits) -> Result<[u8; MAX_BYTES], EncodeError> {
        check_payload(self.code.k(), payload.len())?;
        let (mut packed, mut codeword) = ([0; MAX_BYTES], [0; MAX_BYTES]);
        pack(payload, &mut packed);
        (self.encode_row)(&packed, &mut codeword);
        Ok(codeword)
    }
}
