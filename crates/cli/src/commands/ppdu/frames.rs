//! The frames in a PSDU.

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use wifi_ldpc::ppdu::{Format, ampdu, fcs_is_valid};

struct Frame<'a> {
    offset: usize,
    octets: &'a [u8],
    fcs_ok: bool,
}

/// What a received PSDU holds: one bare frame, or the MPDUs of an A-MPDU.
pub(super) struct Frames<'a> {
    frames: Vec<Frame<'a>>,
    bad_delimiters: usize,
    is_aggregate: bool,
}

impl<'a> Frames<'a> {
    pub(super) fn of(format: Format, psdu: &'a [u8]) -> Self {
        let bare = |fcs_ok| Self {
            frames: vec![Frame { offset: 0, octets: psdu, fcs_ok }],
            bad_delimiters: 0,
            is_aggregate: false,
        };
        if fcs_is_valid(psdu) {
            return bare(true);
        }
        let mut walk = ampdu::mpdus(format, psdu);
        let mut frames = Vec::new();
        for mpdu in &mut walk {
            frames.push(Frame { offset: mpdu.offset, octets: mpdu.octets, fcs_ok: mpdu.fcs_ok });
        }
        // Only HT sends frames without a delimiter.
        if frames.is_empty() && format == Format::Ht {
            return bare(false);
        }
        Self { frames, bad_delimiters: walk.bad_delimiters(), is_aggregate: true }
    }

    pub(super) fn octets(&self) -> impl Iterator<Item = &'a [u8]> {
        self.frames.iter().map(|frame| frame.octets)
    }

    /// What is wrong with them, if anything is.
    pub(super) fn fault(&self) -> Option<String> {
        const WRONG: &str = "the frame check sequence is wrong";
        let wrong = self.frames.iter().filter(|frame| !frame.fcs_ok).count();
        let total = self.frames.len();
        if total == 0 {
            Some(format!("{WRONG}, and the PSDU has no A-MPDU delimiter before a frame"))
        } else if wrong > 0 && self.is_aggregate {
            Some(format!("{WRONG} in {wrong} of the A-MPDU's {total} frames"))
        } else if wrong > 0 {
            Some(WRONG.into())
        } else if self.bad_delimiters > 0 {
            Some(format!("a delimiter is bad, so the A-MPDU may have had more frames than {total}"))
        } else {
            None
        }
    }

    pub(super) fn add_to(&self, object: &mut Value) {
        let describe = |frame: &Frame<'_>| json!({"offset": frame.offset, "length": frame.octets.len(), "fcs_ok": frame.fcs_ok});
        object["mpdus"] = self.frames.iter().map(describe).collect();
        object["bad_delimiters"] = json!(self.bad_delimiters);
    }
}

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

    /// The PSDU. An A-MPDU is padded to fill the plan's `room`.
    pub(super) fn into_psdu(self, format: Format, room: usize) -> Result<Vec<u8>> {
        match self {
            Self::Psdu(psdu) => Ok(psdu),
            Self::Aggregate(frames) => {
                let needed = ampdu::length(format, &frames)?;
                ensure!(
                    needed <= room,
                    "the frames need {needed} octets, but the packet has {room}"
                );
                let mut psdu = vec![0; room];
                ampdu::build(format, &frames, &mut psdu)?;
                Ok(psdu)
            }
        }
    }
}
