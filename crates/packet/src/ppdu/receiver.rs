//! From LLRs to a PSDU, all at once or symbol by symbol.

use core::fmt;

use wifi_ldpc_decoder::{Decode, Decoder, Llrs, Outcome};
use wifi_ldpc_tables::{Code, MAX_N};

use crate::ppdu::assembler::Assembler;
use crate::ppdu::deframer::{Deframer, Octets};
use crate::ppdu::error::check_size;
use crate::ppdu::{Plan, PpduError, Scrambler, Shares, arrivals};

/// One codeword's share of a packet, as soon as it is decoded.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct DecodedCodeword<'a> {
    /// Its place in the packet, from 0.
    pub index: usize,
    /// How its decoding went.
    pub outcome: Outcome,
    /// Where in the PSDU its octets start.
    pub offset: usize,
    /// The descrambled PSDU octets that it completes, the MAC's padding among them.
    pub octets: &'a [u8],
}

impl DecodedCodeword<'_> {
    /// Copies its octets to their place in `psdu`, as far as that reaches.
    pub fn copy_to(&self, psdu: &mut [u8]) {
        let room = psdu.get_mut(self.offset..).unwrap_or_default();
        let count = room.len().min(self.octets.len());
        room[..count].copy_from_slice(&self.octets[..count]);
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
}

impl Report {
    /// Whether every codeword converged and the seed is valid. Only the FCS, which
    /// [`fcs_is_valid`](crate::ppdu::fcs_is_valid) checks, tells of a wrong codeword that converged.
    pub const fn is_success(&self) -> bool {
        self.failed_codewords == 0 && self.scrambler_seed.is_some()
    }
}

/// How far a packet has come.
#[derive(Clone, Debug)]
pub(crate) struct Progress {
    pub(crate) plan: Plan,
    pub(crate) shares: Shares,
    deframer: Deframer,
    /// LLRs taken.
    pub(crate) received: usize,
    /// Codewords handed out.
    pub(crate) delivered: usize,
    failed_codewords: usize,
    iterations: usize,
}

/// Receives packets, one after another, in memory that does not grow with them.
///
/// It takes any [`Decode`], such as [`Rescue`](wifi_ldpc_decoder::Rescue), `&mut Decoder` or
/// `Box<dyn Decode>`.
///
/// ```
/// use wifi_ldpc::ppdu::{Mode, Plan, Receiver, transmit};
/// use wifi_ldpc::Bits;
///
/// let plan = Plan::new(Mode::ht(0, 20, false)?, 5)?;
/// let mut bytes = [0; 64];
/// let coded = &mut Bits::from_slice_mut(&mut bytes)[..plan.n_avbits()];
/// transmit(&plan, 93, b"hello", coded)?;
///
/// // All at once.
/// let mut receiver = Receiver::default();
/// let mut psdu = [0; 5];
/// assert!(receiver.receive(&plan, &*coded, &mut psdu, &mut [])?.is_success());
///
/// // Symbol by symbol.
/// receiver.start(&plan);
/// for symbol in coded.chunks(plan.mode().n_cbps()) {
///     receiver.push(symbol, |codeword| codeword.copy_to(&mut psdu))?;
/// }
/// assert!(receiver.finish()?.is_success() && psdu == *b"hello");
/// # Ok::<(), wifi_ldpc::ppdu::PpduError>(())
/// ```
#[derive(Clone)]
pub struct Receiver<D = Decoder> {
    decoder: D,
    progress: Option<Progress>,
    assembler: Assembler,
}

impl Default for Receiver {
    fn default() -> Self {
        Self::new(Decoder::new(Code::ALL[0]))
    }
}

impl<D: Decode> Receiver<D> {
    /// A receiver on `decoder`, whose code it sets for each packet.
    pub const fn new(decoder: D) -> Self {
        Self { decoder, progress: None, assembler: Assembler::new() }
    }

    /// Its decoder. This is for `wifi-ldpc-symbols`, and not a stable part of the API.
    #[doc(hidden)]
    pub const fn decoder_mut(&mut self) -> &mut D {
        &mut self.decoder
    }

    /// Decodes a whole packet's LLRs. At an HT [tie](Plan::is_tie) it takes either layout.
    ///
    /// `psdu` has [`Plan::length`] octets, or up to [`Plan::psdu_length`]. `outcomes` is empty,
    /// or gets one for each codeword.
    ///
    /// # Errors
    ///
    /// If a buffer does not have the plan's length, or an LLR is NaN. A codeword that fails is no
    /// error: see the [`Report`].
    pub fn receive<'a>(
        &mut self,
        plan: &Plan,
        llrs: impl Into<Llrs<'a>>,
        psdu: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<Report, PpduError> {
        let llrs = llrs.into();
        let plan = plan.for_coded_bits(llrs.len());
        check_size("LLRs", plan.n_avbits(), llrs.len())?;
        plan.check_psdu(psdu.len())?;
        if !outcomes.is_empty() {
            check_size("outcomes", plan.n_cw(), outcomes.len())?;
        }
        self.start(&plan);
        self.push(llrs, |codeword| {
            codeword.copy_to(psdu);
            if let Some(outcome) = outcomes.get_mut(codeword.index) {
                *outcome = codeword.outcome;
            }
        })?;
        self.finish()
    }

    /// Starts a packet, and drops any that was under way.
    pub fn start(&mut self, plan: &Plan) {
        self.assembler.start_packet();
        self.progress = Some(Progress {
            plan: *plan,
            shares: plan.shares(),
            deframer: Deframer::new(),
            received: 0,
            delivered: 0,
            failed_codewords: 0,
            iterations: 0,
        });
    }

    /// Takes the packet's next LLRs, any number of them, without post-FEC padding. Every codeword
    /// that they complete is decoded and given to `deliver` before it returns.
    ///
    /// # Errors
    ///
    /// If no packet is started, or there are more LLRs than it has left, which changes nothing. If
    /// an LLR is NaN or the decoder lacks the plan's code, which drops the packet.
    pub fn push<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        mut deliver: impl FnMut(DecodedCodeword<'_>),
    ) -> Result<(), PpduError> {
        let llrs = llrs.into();
        let progress = self.progress.as_mut().ok_or(PpduError::NotStarted)?;
        let total = progress.received + llrs.len();
        check_size("LLRs", total.min(progress.plan.n_avbits()), total)?;
        let result =
            arrivals::take(progress, &mut self.assembler, &mut self.decoder, llrs, &mut deliver);
        result.inspect_err(|_| self.progress = None).map_err(PpduError::Decode)
    }

    /// Ends the packet.
    ///
    /// # Errors
    ///
    /// If no packet is started, or LLRs are still to come. The packet then stays open.
    pub fn finish(&mut self) -> Result<Report, PpduError> {
        let progress = self.progress.as_ref().ok_or(PpduError::NotStarted)?;
        check_size("LLRs", progress.plan.n_avbits(), progress.received)?;
        let report = Report {
            failed_codewords: progress.failed_codewords,
            iterations: progress.iterations,
            scrambler_seed: progress.deframer.scrambler.as_ref().map(Scrambler::seed),
            service: u16::from_le_bytes(progress.deframer.service),
        };
        self.progress = None;
        Ok(report)
    }
}

impl Progress {
    /// Takes the next codeword's decoded `row`, whose first `data_bits` carry data.
    pub(crate) fn add_codeword<'a>(
        &mut self,
        row: &[u8; MAX_N / 8],
        data_bits: usize,
        outcome: Outcome,
        room: &'a mut Octets,
    ) -> DecodedCodeword<'a> {
        let index = self.delivered;
        self.delivered += 1;
        self.failed_codewords += usize::from(!outcome.converged);
        self.iterations = self.iterations.saturating_add(outcome.iterations.into());
        let (offset, octets) = self.deframer.push(&self.plan, row, data_bits, room);
        DecodedCodeword { index, outcome, offset, octets }
    }
}

impl<D: fmt::Debug> fmt::Debug for Receiver<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver")
            .field("decoder", &self.decoder)
            .field("progress", &self.progress)
            .finish_non_exhaustive()
    }
}
