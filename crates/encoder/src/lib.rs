//! The systematic encoder of the Wi-Fi LDPC codes: linear in time, with no generator matrix.
//!
//! This crate is a part of `wifi-ldpc`, which is the one to depend on.
#![no_std]
#![forbid(unsafe_code)]

mod parity;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_bits::packed::{BitWriter, pack, unpack};
use wifi_ldpc_tables::codes::{self, StaticCode};
use wifi_ldpc_tables::{Code, MAX_N};

const MAX_BYTES: usize = MAX_N / 8;

/// A buffer of the wrong size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeError {
    /// The payload is not k bits long.
    #[error("expected a payload of {expected} bits, got {actual}")]
    PayloadLength {
        /// The code's k.
        expected: usize,
        /// The bits given.
        actual: usize,
    },
    /// The output is not as long as the codeword, or as the parity.
    #[error("expected room for {expected} output bits, got {actual}")]
    OutputLength {
        /// The bits that the call writes.
        expected: usize,
        /// The bits given.
        actual: usize,
    },
    /// The buffers of a batch do not hold the same whole number of rows.
    #[error(
        "{payloads} payload bytes and {codewords} codeword bytes are not the same number of \
         {}-byte and {}-byte rows", code.payload_bytes(), code.codeword_bytes()
    )]
    BatchShape {
        /// The encoder's code.
        code: Code,
        /// The payload bytes given.
        payloads: usize,
        /// The codeword bytes given.
        codewords: usize,
    },
}

/// Encodes one code. It has no state and costs nothing to make.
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
                crate::parity::encode::<crate::codes::$name>(payload, codeword)
            }
        )+}

        impl Encoder {
            /// An encoder for a code that is chosen at run time.
            pub const fn new(code: Code) -> Self {
                use wifi_ldpc_tables::{BlockLength, Rate};
                let mut encode_row: fn(&[u8], &mut [u8]) = rows::N648R12;
                $(if let (BlockLength::$length, Rate::$rate) = (code.length(), code.rate()) {
                    encode_row = rows::$name;
                })+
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
    pub fn encode(&self, payload: &Bits, codeword: &mut Bits) -> Result<(), EncodeError> {
        check_output(self.code.n(), codeword)?;
        unpack(&self.packed_codeword(payload)?, codeword);
        Ok(())
    }

    /// Writes only the n - k parity bits of a k-bit payload.
    pub fn encode_parity(&self, payload: &Bits, parity: &mut Bits) -> Result<(), EncodeError> {
        check_output(self.code.m(), parity)?;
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
        let (expected, actual) = (self.code.k(), payload.len());
        if expected != actual {
            return Err(EncodeError::PayloadLength { expected, actual });
        }
        let (mut packed, mut codeword) = ([0; MAX_BYTES], [0; MAX_BYTES]);
        pack(payload, &mut packed);
        (self.encode_row)(&packed, &mut codeword);
        Ok(codeword)
    }
}

fn check_output(expected: usize, output: &Bits) -> Result<(), EncodeError> {
    match output.len() {
        actual if actual == expected => Ok(()),
        actual => Err(EncodeError::OutputLength { expected, actual }),
    }
}
