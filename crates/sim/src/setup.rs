//! Everything that decides a simulation's counts, but for the point and the limits.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use wifi_ldpc::symbols::Layout;
use wifi_ldpc_spec::{AnyCode, DecoderSpec, NamedCode, PacketSpec};

use crate::multipath::NEEDS_A_PACKET;
use crate::{ChannelKind, Modulation, Multipath, SpecError, invalid};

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
        /// What tells it from others of its size.
        fingerprint: Fingerprint,
        /// The bits of a codeword that are not sent.
        #[serde(default, skip_serializing_if = "is_zero")]
        punctured: usize,
    },
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// The FNV-1a hash of the positions of a matrix's ones, and then of the bits that are sent if some
/// are not. JSON has it as 16 hex digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(u64);

wifi_ldpc_spec::serde_as_text!(Fingerprint);

impl Fingerprint {
    fn of<'a>(rows: impl Iterator<Item = &'a [usize]>) -> Self {
        let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
        for row in rows {
            // Columns count from 1 here, so that 0 can end a row.
            for position in row.iter().map(|&column| column as u64 + 1).chain([0]) {
                hash = (hash ^ position).wrapping_mul(0x100_0000_01b3);
            }
        }
        Self(hash)
    }
}

impl FromStr for Fingerprint {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        u64::from_str_radix(text, 16).map(Self).or(invalid("a fingerprint is 16 hex digits"))
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl From<&AnyCode> for Subject {
    fn from(code: &AnyCode) -> Self {
        match code {
            AnyCode::Named(code) => Self::Code(*code),
            AnyCode::Matrix(general) => {
                let matrix = &general.matrix;
                let rows = matrix.rows().iter().map(Vec::as_slice);
                Self::Matrix {
                    n: matrix.n(),
                    m: matrix.m(),
                    fingerprint: Fingerprint::of(rows.chain(code.sent())),
                    punctured: matrix.n() - code.n(),
                }
            }
        }
    }
}

impl Subject {
    /// The modulation when the user names none: a packet's is that of its MCS, unless the channel
    /// carries only bits.
    pub fn own_modulation(&self, channel: ChannelKind) -> Modulation {
        match self {
            Self::Packet(packet) if channel != ChannelKind::Bsc => {
                Modulation::of_mcs(packet.format, packet.mcs)
            }
            _ => Modulation::BPSK,
        }
    }

    /// The settings of `channel`, if it is the multipath one. By default it has an office's delay
    /// spread, and an antenna for each stream.
    pub fn multipath(
        &self,
        channel: ChannelKind,
        delay_spread_ns: Option<f64>,
        antennas: Option<usize>,
    ) -> Result<Option<Multipath>, SpecError> {
        match (channel, self) {
            (ChannelKind::Multipath, Self::Packet(packet)) => Ok(Some(Multipath {
                delay_spread_ns: delay_spread_ns.unwrap_or(Multipath::DEFAULT_DELAY_SPREAD_NS),
                antennas: antennas.unwrap_or(Layout::new(&packet.plan()?.mode())?.streams()),
            })),
            (ChannelKind::Multipath, _) => invalid(NEEDS_A_PACKET),
            _ if delay_spread_ns.is_none() && antennas.is_none() => Ok(None),
            _ => invalid("a delay spread and antennas are for the multipath channel"),
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(code) => code.fmt(f),
            Self::Packet(packet) => f.write_str(&describe_packet(packet)),
            Self::Matrix { n, m, punctured: 0, .. } => write!(f, "{m} by {n} matrix"),
            Self::Matrix { n, m, punctured, .. } => {
                write!(f, "{m} by {n} matrix with {punctured} bits punctured")
            }
        }
    }
}

fn describe_packet(packet: &PacketSpec) -> String {
    // Naming every field makes the compiler ask for the label of a new one.
    let PacketSpec { format, mcs, width, streams, stbc, dcm, length, extra } = *packet;
    let mut text = format!("{format} MCS {mcs} width {width} with {length} octets");
    if streams != 1 {
        text += &format!(", {streams} streams");
    }
    if stbc {
        text += ", STBC";
    }
    if dcm {
        text += ", DCM";
    }
    if let Some(extra) = extra {
        text += if extra { ", extra symbol on" } else { ", extra symbol off" };
    }
    text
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
    /// Its settings, if it is the multipath channel.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub multipath: Option<Multipath>,
    /// The decoder.
    pub decoder: DecoderSpec,
    /// The decoder gets the true LLRs times this, as from a receiver that misjudges its noise.
    /// On the multipath channel it multiplies the weights.
    pub llr_gain: f32,
    /// The seed of the payloads and the noise.
    pub seed: u64,
}

impl Setup {
    /// The default decoder, on BPSK over AWGN, with seed 1.
    pub fn new(subject: Subject) -> Self {
        let (modulation, channel, decoder) = Default::default();
        Self { subject, modulation, channel, multipath: None, decoder, llr_gain: 1.0, seed: 1 }
    }

    /// A few words on each setting, the subject first, from which a curve's name is made. A
    /// setting that is not in use has an empty label.
    pub fn labels(&self) -> Vec<String> {
        let Self { subject, modulation, channel, multipath, decoder, llr_gain, seed } = self;
        let link = match multipath {
            Some(multipath) => multipath.to_string(),
            None => format!("{modulation} on {channel}"),
        };
        let mut labels = vec![subject.to_string(), link];
        labels.extend(decoder.labels());
        labels.push(if *llr_gain == 1.0 { String::new() } else { format!("LLR gain {llr_gain}") });
        labels.push(if *seed == 1 { String::new() } else { format!("seed {seed}") });
        labels
    }
}
