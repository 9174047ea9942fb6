//! From points to a PSDU, all at once or symbol by symbol.

use core::fmt;

use crate::ppdu::{self, DecodedCodeword, Plan, PpduError, Report};
use wifi_ldpc_decoder::stream::{HAS_SIMD, Prefetcher};
use wifi_ldpc_decoder::{Decode, Decoder, Outcome};
use wifi_ldpc_tables::Code;

use crate::symbols::error::check_size;
use crate::symbols::front::{Front, Progress, Queue, room_for};
use crate::symbols::retry::Retrying;
use crate::symbols::{Layout, Points, SymbolError};

/// The codewords that are decoded in one go when a whole packet is at hand. That is up to a tenth
/// faster than one at a time, and takes 33 KiB of stack.
const BATCH: usize = 4;

/// Receives packets from their points, one after another, in memory that does not grow with them.
///
/// It takes any [`Decode`]. With the decoder's automatic scale, which is the default, it needs no
/// noise variance: a weight need only be proportional to its point's signal-to-noise ratio, by the
/// same factor throughout a packet. A weight of zero erases its point.
///
/// The decoder gets max-log LLRs that are tempered to suit min-sum: their sizes are raised to about
/// the power 7/8, and the last bit of each axis is trusted a little less. A packet so short that
/// it is mostly parity gets a second try, at another scale, if the first fails.
///
/// ```
/// use wifi_ldpc::ppdu::{Mode, Plan};
/// use wifi_ldpc::symbols::{Receiver, Transmitter};
///
/// let plan = Plan::new(Mode::ht(3, 20, false)?, 100)?;
/// let mut transmitter = Transmitter::new(&plan, 93, &[0xa5; 100])?;
/// let mut weights = [1.0; 52];
/// weights[7] = 0.0;
///
/// let mut receiver = Receiver::default();
/// let mut points = [[0.0; 2]; 52];
/// let mut psdu = [0; 100];
/// receiver.start(&plan)?;
/// for _ in 0..plan.n_sym() {
///     transmitter.next_symbol(&mut points)?;
///     points[7] = [9.0, -9.0]; // An interferer, which its weight erases.
///     receiver.push(&points, Some(&weights), |codeword| codeword.copy_to(&mut psdu))?;
/// }
/// assert!(receiver.finish()?.is_success() && psdu == [0xa5; 100]);
/// # Ok::<(), wifi_ldpc::symbols::SymbolError>(())
/// ```
#[derive(Clone)]
pub struct Receiver<D = Decoder> {
    packets: ppdu::Receiver<Retrying<D>>,
    front: Front,
    llrs: [f32; room_for(1)],
}

impl Default for Receiver {
    fn default() -> Self {
        Self::new(Decoder::new(Code::ALL[0]))
    }
}

impl<D: Decode> Receiver<D> {
    /// A receiver on `decoder`, whose code it sets for each packet.
    pub fn new(decoder: D) -> Self {
        let packets = ppdu::Receiver::new(Retrying::new(decoder));
        Self { packets, front: Front::new(), llrs: [0.0; _] }
    }

    /// Decodes all of a packet's points. At an HT [tie](Plan::is_tie) it takes either layout. The
    /// [module](crate::symbols) has an example.
    ///
    /// `weights` has one for each stream and tone, or one for each point. `psdu` and `outcomes`
    /// are as for [`ppdu::Receiver::receive`].
    ///
    /// # Errors
    /// As [`start`](Self::start) and [`push`](Self::push), and if a slice has the wrong length.
    /// A symbol that is refused drops the packet.
    pub fn receive<'a>(
        &mut self,
        plan: &Plan,
        points: impl Into<Points<'a>>,
        weights: Option<&[f32]>,
        psdu: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<Report, SymbolError> {
        let points = points.into();
        let layout = Layout::new(&plan.mode())?;
        let plan = layout.fit(plan, points.len(), weights.map(<[f32]>::len))?;
        check_size("PSDU octets", psdu.len().clamp(plan.length(), plan.psdu_length()), psdu.len())?;
        if !outcomes.is_empty() {
            check_size("outcomes", plan.n_cw(), outcomes.len())?;
        }

        self.start(&plan)?;
        let packet = Packet { points, weights, per_symbol: layout.points_per_symbol() };
        let deliver = &mut |codeword: DecodedCodeword<'_>| {
            codeword.copy_to(psdu);
            if let Some(outcome) = outcomes.get_mut(codeword.index) {
                *outcome = codeword.outcome;
            }
        };
        // Firmware has little stack, and without SIMD nothing to gain.
        let pushed = if HAS_SIMD && plan.n_cw() >= BATCH {
            self.push_in_batches(packet, deliver)
        } else {
            self.push_all(packet, None, deliver)
        };
        // The LLRs that were waiting are gone, so no `push` could go on from here.
        pushed.inspect_err(|_| self.front.progress = None)?;
        self.finish()
    }

    /// Out of line, so that only a call that needs the stack pays for it.
    #[inline(never)]
    fn push_in_batches(
        &mut self,
        packet: Packet<'_>,
        deliver: &mut impl FnMut(DecodedCodeword<'_>),
    ) -> Result<(), SymbolError> {
        self.push_all(packet, Some(&mut [0.0; room_for(BATCH)]), deliver)
    }

    /// Takes every symbol of `packet`. Its LLRs wait in `room`, or else in the receiver's own.
    fn push_all(
        &mut self,
        packet: Packet<'_>,
        room: Option<&mut [f32]>,
        deliver: &mut impl FnMut(DecodedCodeword<'_>),
    ) -> Result<(), SymbolError> {
        let Packet { points, weights, per_symbol } = packet;
        let queue = &mut Queue { llrs: room.unwrap_or(&mut self.llrs), is_patient: true };
        let mut upcoming = Prefetcher::IDLE;
        for start in (0..points.len()).step_by(per_symbol) {
            let range = start..start + per_symbol;
            let Some(symbol) = points.get(range.clone()) else { break };
            aim_past(&mut upcoming, points, range.end, per_symbol);
            // One symbol's worth of weights serves every symbol.
            let weights = weights.map(|weights| weights.get(range).unwrap_or(weights));
            let sink = &mut |llrs: &[f32]| {
                self.packets.push(llrs, |codeword| {
                    upcoming.burst();
                    deliver(codeword);
                })
            };
            self.front.push(symbol, weights, queue, sink)?;
        }
        Ok(())
    }

    /// Starts a packet, and drops any that was under way.
    ///
    /// # Errors
    /// If the plan's mode is raw, and so has no tones.
    pub fn start(&mut self, plan: &Plan) -> Result<(), SymbolError> {
        self.front.progress = None;
        self.front.progress = Some(Progress::new(plan)?);
        self.packets.decoder_mut().start(plan);
        self.packets.start(plan);
        Ok(())
    }

    /// Takes the next symbol's [`Layout::points_per_symbol`] points, and a weight for each or none.
    /// Every codeword that they complete is decoded and given to `deliver` before it returns.
    ///
    /// Amplitudes are clamped to 1024, and weights to 1e30.
    ///
    /// # Errors
    /// A wrong count, NaN, a negative weight, a scale out of range and a symbol too many are
    /// refused, and change nothing. If the decoder refuses, the packet is dropped.
    pub fn push<'a>(
        &mut self,
        points: impl Into<Points<'a>>,
        weights: Option<&[f32]>,
        mut deliver: impl FnMut(DecodedCodeword<'_>),
    ) -> Result<(), SymbolError> {
        let queue = &mut Queue { llrs: &mut self.llrs, is_patient: false };
        let sink = &mut |llrs: &[f32]| self.packets.push(llrs, &mut deliver);
        self.front.push(points.into(), weights, queue, sink)
    }

    /// Ends the packet.
    ///
    /// # Errors
    /// If none was started, or if symbols are still to come. The packet then stays open.
    pub fn finish(&mut self) -> Result<Report, SymbolError> {
        let progress = self.front.progress.as_ref().ok_or(PpduError::NotStarted)?;
        let expected = progress.plan.n_sym();
        if progress.symbols < expected {
            return Err(SymbolError::SymbolCount { expected, actual: progress.symbols });
        }
        self.front.progress = None;
        Ok(self.packets.finish()?)
    }
}

/// A whole packet's points and weights.
#[derive(Clone, Copy)]
struct Packet<'a> {
    points: Points<'a>,
    weights: Option<&'a [f32]>,
    per_symbol: usize,
}

/// Aims `upcoming` at the symbols that start at the point `first`.
fn aim_past(upcoming: &mut Prefetcher, points: Points<'_>, first: usize, per_symbol: usize) {
    match points.get(first..points.len()) {
        Some(Points::Float(later)) => upcoming.aim_at(later, per_symbol),
        Some(Points::Fixed { points: later, .. }) => upcoming.aim_at(later, per_symbol),
        None => {}
    }
}

impl<D: fmt::Debug> fmt::Debug for Receiver<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver")
            .field("packets", &self.packets)
            .field("progress", &self.front.progress)
            .finish_non_exhaustive()
    }
}
