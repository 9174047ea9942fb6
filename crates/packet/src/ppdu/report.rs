//! What a receiver gives back: each codeword as it is decoded, and how the packet went.

use wifi_ldpc_decoder::Outcome;

/// One codeword's share of a packet, as soon as it is decoded.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DecodedCodeword<'a> {
    /// Its index in the packet, from 0.
    pub index: usize,
    /// How its decoding went.
    pub outcome: Outcome,
    /// Where in the PSDU its octets start.
    pub offset: usize,
    /// The descrambled PSDU octets that it completes, the MAC's padding among them.
    pub octets: &'a [u8],
}

impl DecodedCodeword<'_> {
    /// Copies its octets to their position in `psdu`, as far as that reaches.
    pub fn copy_to(&self, psdu: &mut [u8]) {
        let target = psdu.get_mut(self.offset..).unwrap_or_default();
        let count = target.len().min(self.octets.len());
        target[..count].copy_from_slice(&self.octets[..count]);
    }
}

/// How a whole packet went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use = "the PSDU is only a guess unless the report is a success"]
pub struct Report {
    /// Codewords that did not converge.
    pub failed_codewords: usize,
    /// Iterations over all codewords.
    pub iterations: usize,
    /// The transmitter's seed. `None` means zero, which no transmitter uses: the PSDU is then
    /// left scrambled.
    pub scrambler_seed: Option<u16>,
    /// The descrambled SERVICE field, its first bit lowest.
    pub service: u16,
    pub(crate) link: Option<LinkEstimate>,
}

/// What a packet's points showed of the link. It is in whole numbers, so that a report is `Eq`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LinkEstimate {
    pub(crate) snr_in_hundredths_of_db: Option<i16>,
    pub(crate) gain_bits: u32,
}

impl Report {
    /// Whether every codeword converged and the seed is valid. A
    /// [`Verdict`](crate::ppdu::Verdict) also goes by the frames' FCS, which alone tells of a wrong
    /// codeword that converged, or of a good packet whose seed is zero.
    pub const fn is_success(&self) -> bool {
        self.failed_codewords == 0 && self.scrambler_seed.is_some()
    }

    /// The mean signal-to-noise ratio of the points in dB, measured on the packet's first few
    /// symbols. On a flat channel, the error vector magnitude (EVM) is minus this.
    ///
    /// It is `None` for a packet from LLRs, and where noise blurs the constellation too much to be
    /// measured, as it does near the threshold on a flat channel.
    pub fn snr_db(&self) -> Option<f32> {
        Some(f32::from(self.link?.snr_in_hundredths_of_db?) / 100.0)
    }

    /// The amplitude of the points over what it should have been, which the receiver corrected. It
    /// is 1 unless they clearly showed another, and `None` for a packet from LLRs.
    pub fn gain(&self) -> Option<f32> {
        Some(f32::from_bits(self.link?.gain_bits))
    }
}
