//! The LDPC codec of IEEE 802.11n, ac, ax and be. It is `no_std` and never allocates.
//!
//! | For | Use |
//! |---|---|
//! | One of the 12 codes | [`Code`], or a type from [`codes`] to link that one alone |
//! | Codewords | [`Encoder`] and [`Decoder`] |
//! | The last tenth of a dB | [`Rescue`], through [`Decode`] |
//! | What belief propagation cannot decode | [`Deep`], through [`Decode`] |
//! | Whole packets | [`ppdu`] |
//! | Packets as constellation points | [`symbols`] |
//! | 802.11bn, 802.11ad and any other quasi-cyclic code | [`qc`] |
//! | The parity-check matrix | [`LiftedMatrix`] |
//!
//! A positive LLR means bit 0, and bits are packed LSB first.
//!
//! ```
//! use wifi_ldpc::{Bits, Code, Decoder, Encoder};
//!
//! let code = Code::find(648, "2/3")?;
//! let (payload, mut codeword) = ([0xa5; 54], [0; 81]);
//! Encoder::new(code).encode(Bits::from_slice(&payload), Bits::from_slice_mut(&mut codeword))?;
//!
//! codeword[3] ^= 0x10;
//! let mut decoded = [0; 54];
//! let outcome = Decoder::new(code).decode(Bits::from_slice(&codeword), Bits::from_slice_mut(&mut decoded))?;
//! assert!(outcome.converged && decoded == payload);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![no_std]
#![forbid(unsafe_code)]

pub use bitvec;
pub use wifi_ldpc_bits::Bits;
#[doc(hidden)]
pub use wifi_ldpc_decoder::stream;
pub use wifi_ldpc_decoder::{
    AllCodes, Backend, CERTAIN, CodeSet, Config, Correction, Decode, DecodeError, Decoder,
    LLR_LIMIT, Llrs, Outcome, Quantised, Quantiser, Rescue, Scale, SumProduct, UNITS_PER_LLR,
};
pub use wifi_ldpc_deep::{Deep, Effort, EffortError};
pub use wifi_ldpc_encoder::{EncodeError, Encoder};
pub use wifi_ldpc_lifting::{LiftError, LiftedMatrix, Permutation};
#[doc(inline)]
pub use wifi_ldpc_packet::{ppdu, symbols};
pub use wifi_ldpc_tables::{BlockLength, Code, CodeError, Rate, codes};

pub mod qc {
    //! Any quasi-cyclic code, and by name those of 802.11bn (n = 3888) and 802.11ad (n = 672).
    //!
    //! The matrix is a [`LiftedMatrix`](crate::LiftedMatrix): one of a [`QcCode`], or your own.
    //!
    //! ```
    //! use wifi_ldpc::qc::{QcCode, QcDecoder, QcEncoder, qc_memory_size};
    //! use wifi_ldpc::{Bits, Config, LiftedMatrix};
    //!
    //! let matrix = LiftedMatrix::of_qc(QcCode::find(672, "1/2")?);
    //! let payload = [0xa5; 42];
    //! let mut codeword = [0; 84];
    //! QcEncoder::new(matrix)?.encode_batch(&payload, &mut codeword)?;
    //!
    //! codeword[3] ^= 0x10;
    //! let memory = vec![0; qc_memory_size(matrix)?];
    //! let mut decoder = QcDecoder::new(matrix, Config::default(), memory)?;
    //! let mut decoded = [0; 42];
    //! let outcome = decoder.decode(Bits::from_slice(&codeword), Bits::from_slice_mut(&mut decoded))?;
    //! assert!(outcome.converged && decoded == payload);
    //! # Ok::<(), Box<dyn std::error::Error>>(())
    //! ```

    pub use wifi_ldpc_decoder::{QcDecoder, qc_memory_size};
    pub use wifi_ldpc_encoder::QcEncoder;
    pub use wifi_ldpc_tables::{QcCode, UnknownQcCode};
}

/// An owned, growable [`Bits`].
#[cfg(feature = "std")]
pub type BitBuffer = bitvec::vec::BitVec<u8, bitvec::order::Lsb0>;

#[cfg(doctest)]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;
