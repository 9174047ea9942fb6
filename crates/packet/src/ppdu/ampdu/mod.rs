//! A-MPDUs: several MAC frames in one PSDU. A VHT, HE or EHT PSDU is always one, and an HT PSDU
//! may be.
//!
//! ```text
//! | delimiter | frame, FCS | pad | delimiter | frame, FCS | pad | EOF delimiter | ... | pad |
//! 0           4                  a multiple of 4
//! ```
//!
//! ```
//! use wifi_ldpc::ppdu::{Format, ampdu, fcs};
//!
//! let mut frame = *b"a MAC frame....";
//! let check = fcs(&frame[..11]);
//! frame[11..].copy_from_slice(&check);
//!
//! let mut psdu = [0; 64];
//! let apep_length = ampdu::build(Format::He, &[frame, frame], &mut psdu)?;
//! assert_eq!(apep_length, 39);
//!
//! psdu[1] ^= 0xff; // The first delimiter is lost, and the second frame is not.
//! let found: Vec<_> = ampdu::mpdus(Format::He, &psdu).collect();
//! assert_eq!((found.len(), found[0].offset, found[0].fcs_ok), (1, 24, true));
//! # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
//! ```

mod build;
mod delimiter;
mod walk;

pub use build::{build, length};
pub(crate) use walk::stream_starts_with_good_frame;
pub use walk::{Mpdu, Mpdus, is_intact, mpdus};
