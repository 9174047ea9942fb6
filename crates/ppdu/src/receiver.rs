//! From LLRs to a PSDU, all at once or symbol by symbol.

use core::fmt;

use wifi_ldpc_decoder::{
    Decode, DecodeError, Decoder, Llrs, Outcome, Quantiser, Scale, UNITS_PER_LLR,
};
use wifi_ldpc_tables::{Code, MAX_N};

use crate::deframer::Deframer;
use crate::error::check_size;
use crate::{Plan, PpduError, Scrambler, assembler};

/// Codewords that go to the decoder together when they arrive together. Only SIMD gains by it.
const BATCH: usize = if cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) { 6 } else { 1 };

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
    /// [`fcs_is_valid`](crate::fcs_is_valid) checks, tells of a wrong codeword that converged.
    pub const fn is_success(&self) -> bool {
        self.failed_codewords == 0 && self.scrambler_seed.is_some()
    }
}

/// How far a packet has come.
#[derive(Clone, Debug)]
struct Progress {
    plan: Plan,
    deframer: Deframer,
    /// LLRs taken, in all and of the codeword that is still arriving.
    received: usize,
    partial: usize,
    /// Codewords handed out, and those that are complete but wait for a batch.
    decoded: usize,
    waiting: usize,
    /// Whether any LLRs were `f32`. If none were, the decoder gets its own units back.
    any_float: bool,
    failed_codewords: usize,
    iterations: usize,
}

/// Receives packets, one after another, in memory that does not grow with them.
///
/// It takes any [`Decode`], such as [`Rescue`](wifi_ldpc_decoder::Rescue) or `&mut Decoder`.
#[derive(Clone)]
pub struct Receiver<D = Decoder> {
    decoder: D,
    progress: Option<Progress>,
    staged: [f32; BATCH * MAX_N],
}

impl Default for Receiver {
    fn default() -> Self {
        Self::new(Decoder::new(Code::ALL[0]))
    }
}

impl<D: Decode> Receiver<D> {
    /// A receiver on `decoder`, whose code it sets for each packet.
    pub const fn new(decoder: D) -> Self {
        Self { decoder, progress: None, staged: [0.0; _] }
    }

    /// Decodes a whole packet's LLRs. At an HT [tie](Plan::is_tie) it takes either layout.
    ///
    /// `psdu` has [`Plan::length`] octets, or up to [`Plan::psdu_length`]. `outcomes` is empty,
    /// or gets one for each codeword.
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
        self.progress = Some(Progress {
            plan: *plan,
            deframer: Deframer::new(),
            received: 0,
            partial: 0,
            decoded: 0,
            waiting: 0,
            any_float: false,
            failed_codewords: 0,
            iterations: 0,
        });
    }

    /// Takes the packet's next LLRs, any number of them, without post-FEC padding. Every codeword
    /// that they complete is decoded and given to `deliver` before it returns.
    ///
    /// Too many LLRs are refused and change nothing. After any other error the packet is dropped.
    pub fn push<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        mut deliver: impl FnMut(DecodedCodeword<'_>),
    ) -> Result<(), PpduError> {
        let llrs = llrs.into();
        let progress = self.progress.as_mut().ok_or(PpduError::NotStarted)?;
        let total = progress.received + llrs.len();
        check_size("LLRs", total.min(progress.plan.n_avbits()), total)?;
        let result = progress.advance(&mut self.decoder, &mut self.staged, llrs, &mut deliver);
        result.inspect_err(|_| self.progress = None).map_err(PpduError::Decode)
    }

    /// Ends the packet. If LLRs are still to come, it is an error and the packet stays open.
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
    fn advance(
        &mut self,
        decoder: &mut dyn Decode,
        staged: &mut [f32],
        llrs: Llrs<'_>,
        deliver: &mut dyn FnMut(DecodedCodeword<'_>),
    ) -> Result<(), DecodeError> {
        let n = self.plan.code().n();
        self.any_float |= matches!(llrs, Llrs::Float(_));
        let mut taken = 0;
        while taken < llrs.len() {
            let layout = self.plan.codeword(self.decoded + self.waiting);
            let count = (layout.transmitted() - self.partial).min(llrs.len() - taken);
            let Some(part) = llrs.get(taken..taken + count) else { break };
            assembler::place(&layout, self.partial, part, &mut staged[self.waiting * n..][..n])
                .map_err(|error| error.map_index(|index| self.received + index))?;
            taken += count;
            self.received += count;
            self.partial += count;
            if self.partial < layout.transmitted() {
                break;
            }
            self.partial = 0;
            self.waiting += 1;
            // A codeword that this call cannot complete always starts in the first place.
            let next_is_here =
                llrs.len() - taken >= self.plan.codeword(self.decoded + self.waiting).transmitted();
            if self.waiting == BATCH || !next_is_here {
                self.decode_waiting(decoder, &staged[..self.waiting * n], deliver)
                    .map_err(|error| error.map_index(|index| self.stream_position(index)))?;
            }
        }
        Ok(())
    }

    fn decode_waiting(
        &mut self,
        decoder: &mut dyn Decode,
        staged: &[f32],
        deliver: &mut dyn FnMut(DecodedCodeword<'_>),
    ) -> Result<(), DecodeError> {
        let code = self.plan.code();
        // Punctured codewords may need their parity checked again.
        let row_bytes =
            if self.plan.n_punc() > 0 { code.codeword_bytes() } else { code.payload_bytes() };
        let rows = &mut [0; BATCH * MAX_N / 8][..self.waiting * row_bytes];
        let outcomes = &mut [Outcome::default(); BATCH][..self.waiting];
        if self.any_float {
            decoder.decode_rows(code, Llrs::Float(staged), rows, outcomes)?;
        } else {
            let fixed = &mut [0; BATCH * MAX_N][..staged.len()];
            let mut quantiser = Quantiser::new(Scale::Fixed(UNITS_PER_LLR.into()))?;
            for (floats, fixed) in staged.chunks(code.n()).zip(fixed.chunks_mut(code.n())) {
                quantiser.quantise(code, floats, fixed)?;
            }
            decoder.decode_rows(code, Llrs::Marked(fixed), rows, outcomes)?;
        }
        for (row, &outcome) in rows.chunks(row_bytes).zip(&*outcomes) {
            let (index, layout) = (self.decoded, self.plan.codeword(self.decoded));
            let outcome = assembler::despite_puncturing(code, &layout, row, outcome);
            let (offset, octets) = self.deframer.push(&self.plan, row, layout.data);
            deliver(DecodedCodeword { index, outcome, offset, octets });
            self.decoded += 1;
            self.failed_codewords += usize::from(!outcome.converged);
            self.iterations = self.iterations.saturating_add(outcome.iterations.into());
        }
        self.waiting = 0;
        Ok(())
    }

    /// Where in the packet's LLRs the staged one at `index` came.
    fn stream_position(&self, index: usize) -> usize {
        let n = self.plan.code().n();
        let codeword = self.decoded + index / n;
        let before: usize =
            self.plan.codewords().take(codeword).map(|layout| layout.transmitted()).sum();
        before + assembler::transmitted_at(&self.plan.codeword(codeword), index % n)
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
