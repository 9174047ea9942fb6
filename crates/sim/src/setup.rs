//! Everything that decides a simulation's counts, but for the point and the limits.

use std::fmt;

use serde::{Deserialize, Serialize};
use wifi_ldpc_spec::{AnyCode, DecoderSpec, NamedCode, PacketSpec};

use crate::{ChannelKind, Modulation};

/// What a frame is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Subject {
    /// A codeword of a named code.
    Code(NamedCode),
    /// A whole packet.
    Packet(PacketSpec),
    /// A codeword of another code.
    Matrix {
        /// The columns of H.
        n: usize,
        /// Its rows.
        m: usize,
        /// The FNV-1a hash of the places of its ones, which tells it from others of its size.
        fingerprint: String,
    },
}

impl From<&AnyCode> for Subject {
    fn from(code: &AnyCode) -> Self {
        match code {
            AnyCode::Wifi(code) => Self::Code((*code).into()),
            AnyCode::General(code) => {
                let places = code
                    .matrix
                    .rows()
                    .iter()
                    .flat_map(|row| row.iter().map(|&column| column as u64 + 1).chain([0]));
                let hash = places.fold(0xcbf2_9ce4_8422_2325, |hash: u64, place| {
                    (hash ^ place).wrapping_mul(0x100_0000_01b3)
                });
                Self::Matrix {
                    n: code.matrix.n(),
                    m: code.matrix.m(),
                    fingerprint: format!("{hash:016x}"),
                }
            }
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(code) => code.fmt(f),
            Self::Packet(PacketSpec { format, mcs, width, length, .. }) => {
                write!(f, "{format} MCS {mcs} width {width} with {length} octets")
            }
            Self::Matrix { n, m, .. } => write!(f, "{m} by {n} matrix"),
        }
    }
}

/// One curve's worth of settings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    /// What a frame is.
    pub subject: Subject,
    /// The constellation.
    pub modulation: Modulation,
    /// The channel.
    pub channel: ChannelKind,
    /// The decoder.
    pub decoder: DecoderSpec,
    /// The decoder gets the true LLRs times this, as from a receiver that misjudges its noise.
    pub llr_gain: f32,
    /// The seed of the payloads and the noise.
    pub seed: u64,
}

impl Setup {
    /// The default decoder, on BPSK over AWGN, with seed 1.
    pub fn new(subject: Subject) -> Self {
        let (modulation, channel, decoder) = Default::default();
        Self { subject, modulation, channel, decoder, llr_gain: 1.0, seed: 1 }
    }
}
