//! The LDPC codec of Wi-Fi: IEEE 802.11n (HT), ac (VHT), ax (HE) and be (EHT).
//!
//! # Codewords
//!
//! There are 12 codes: 648, 1296 or 1944 bits long, at rate 1/2, 2/3, 3/4 or 5/6. A decoder takes
//! log-likelihood ratios (LLRs), of any scale. **A positive LLR means bit 0**, and each octet's
//! least significant bit comes first.
//!
//! ```
//! use wifi_ldpc::prelude::*;
//!
//! let code = Code::find(648, "2/3")?;
//! let codeword = code.encode(b"hello")?;
//!
//! let bits = Bits::from_slice(&codeword);
//! let mut llrs: Vec<f32> = bits.iter().map(|bit| if *bit { -1.0 } else { 1.0 }).collect();
//! llrs[3] = -llrs[3];
//!
//! let decoded = code.decode(&llrs)?;
//! assert!(decoded.converged && decoded.payload.starts_with(b"hello"));
//! # Ok::<(), wifi_ldpc::Error>(())
//! ```
//!
//! [`Codec::parity_hex`] turns a payload in hex into its parity, as the command line does.
//!
//! # Packets
//!
//! A packet's [`Mode`](ppdu::Mode) is its format, MCS and width. With a length in octets, that
//! makes a [`Plan`](ppdu::Plan). [`receive`] decodes the constellation points that your equaliser
//! gives, and [`transmit_frames`] makes them.
//!
//! ```
//! use wifi_ldpc::prelude::*;
//!
//! let points = transmit_frames(Mode::he(7, 80)?, &[[0xa5; 4126]])?.points;
//!
//! // The length counts the frame's FCS and its A-MPDU delimiter.
//! let plan = Mode::he(7, 80)?.plan(4134)?;
//! for frame in receive(&plan, &points, None)?.good_frames() {
//!     println!("a frame of {} octets", frame.len());
//! }
//! # assert!(receive(&plan, &points, None)?.good_frames().map(<[u8]>::len).eq([4130]));
//! # Ok::<(), wifi_ldpc::Error>(())
//! ```
//!
//! Points have a mean power of 1, and are in the order symbol, spatial stream and data tone. On a
//! channel that fades, give each tone's signal-to-noise ratio in place of `None`, at any common
//! scale. The preamble, the FFT and the equaliser are yours.
//!
//! # Without allocating
//!
//! Those calls allocate their results. Beneath them everything is `no_std`, works in your buffers
//! and never allocates. A [`Decoder`] takes at most 32 KiB, and decodes any number of codewords.
//!
//! ```
//! use wifi_ldpc::{Bits, Code, Decoder, Encoder};
//!
//! let code = Code::find(648, "2/3")?;
//! let (payload, mut codeword) = ([0xa5; 54], [0; 81]);
//! Encoder::new(code).encode(Bits::from_slice(&payload), Bits::from_slice_mut(&mut codeword))?;
//!
//! codeword[3] ^= 0x10;
//! let mut decoder = Decoder::new(code);
//! let mut decoded = [0; 54];
//! let outcome = decoder.decode(Bits::from_slice(&codeword), Bits::from_slice_mut(&mut decoded))?;
//! assert!(outcome.converged && decoded == payload);
//! # Ok::<(), wifi_ldpc::Error>(())
//! ```
//!
//! | For | Use |
//! |---|---|
//! | Codewords, one at a time or in batches | [`Encoder`], and [`Decoder`] with a [`Config`] |
//! | Firmware that links one code alone | A type from [`codes`] |
//! | Packets as coded bits and LLRs, and their frames | [`ppdu`] |
//! | Packets as points, whole or symbol by symbol | [`symbols`] |
//! | The signal fields of a preamble, and the subcarriers | [`signal`] and [`tones`] |
//! | A slower second try at a codeword that fails | [`Rescue`] or [`Deep`], in place of a `Decoder` |
//! | 802.11bn, 802.11ad and any other quasi-cyclic code | [`qc`] |
//! | The parity-check matrix | [`LiftedMatrix`] |
//!
//! Input that does not fit is an error, and never a panic. A codeword or a packet that fails to
//! decode is not an error: its result says so.
//!
//! # Features
//!
//! | Feature | What it adds |
//! |---|---|
//! | `std` (default) | The [`prelude`], the `boxed` constructors, and input in a `Vec` |
//! | `num-complex` | Points as `num_complex::Complex32` |
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "std")]
mod simple;

pub use bitvec;
#[cfg(feature = "std")]
pub use simple::{
    Codec, Decoded, Error, Transmitted, demap, receive, receive_llrs, transmit_frames,
};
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
#[cfg(feature = "std")]
pub use wifi_ldpc_packet::Received;
#[doc(inline)]
pub use wifi_ldpc_packet::{ppdu, signal, symbols, tones};
pub use wifi_ldpc_tables::{BlockLength, Code, CodeError, Rate, codes};

#[cfg(feature = "std")]
pub mod prelude {
    //! All that a first program needs: `use wifi_ldpc::prelude::*;`

    #[doc(no_inline)]
    pub use crate::ppdu::{Format, Mode, Plan, Width};
    #[doc(no_inline)]
    pub use crate::symbols::Points;
    #[doc(no_inline)]
    pub use crate::{Bits, Code, Codec, Received, receive, receive_llrs, transmit_frames};
}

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
