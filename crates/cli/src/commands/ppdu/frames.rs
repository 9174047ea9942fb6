//! From frames to the PSDU that is sent.

use anyhow::{Result, ensure};
use wifi_ldpc::ppdu::{Format, ampdu};

/// What a transmitter is given.
pub(super) enum Payload {
    /// A PSDU, to be sent as it is.
    Psdu(Vec<u8>),
    /// The frames of an A-MPDU.
    Aggregate(Vec<Vec<u8>>),
}

impl Payload {
    /// Frames go in an A-MPDU, except a lone one in HT, unless it `must_aggregate`.
    pub(super) fn of_frames(
        format: Format,
        mut frames: Vec<Vec<u8>>,
        must_aggregate: bool,
    ) -> Result<Self> {
        ensure!(!frames.is_empty(), "there is no frame to send");
        if format == Format::Ht && frames.len() == 1 && !must_aggregate {
            return Ok(Self::Psdu(frames.remove(0)));
        }
        Ok(Self::Aggregate(frames))
    }

    /// The octets to plan for.
    pub(super) fn length(&self, format: Format) -> Result<usize> {
        match self {
            Self::Psdu(psdu) => Ok(psdu.len()),
            Self::Aggregate(frames) => Ok(ampdu::length(format, frames)?),
        }
    }

    /// The PSDU. An A-MPDU is padded to fill the plan's `capacity`.
    pub(super) fn into_psdu(self, format: Format, capacity: usize) -> Result<Vec<u8>> {
        match self {
            Self::Psdu(psdu) => Ok(psdu),
            Self::Aggregate(frames) => {
                let needed = ampdu::length(format, &frames)?;
                ensure!(
                    needed <= capacity,
                    "the frames need {needed} octets, but the packet has {capacity}"
                );
                let mut psdu = vec![0; capacity];
                ampdu::build(format, &frames, &mut psdu)?;
                Ok(psdu)
            }
        }
    }
}
