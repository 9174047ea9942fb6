//! From points to a PSDU, all at once or symbol by symbol.

use core::fmt;

use wifi_ldpc_decoder::stream::Prefetcher;
use wifi_ldpc_decoder::{Decode, Decoder, Outcome};
use wifi_ldpc_ppdu::{self as ppdu, DecodedCodeword, Plan, PpduError, Report, Shares};
use wifi_ldpc_tables::{Code, MAX_N};

use crate::axis::Tempered;
use crate::demapper::{Demapper, MAX_OVERSHOOT};
use crate::error::check_size;
use crate::layout::coded_bits_in_symbol;
use crate::retry::Retrying;
use crate::symbol::Symbol;
use crate::{Layout, Points, SymbolError};

/// LLRs are demapped until there are this many: a codeword's, even with a few repeated.
const WANTED_LLRS: usize = MAX_N + 16;

/// Receives packets from their points, one after another, in memory that does not grow with them.
///
/// It takes any [`Decode`]. With the decoder's automatic scale, which is the default, it needs no
/// noise variance: a weight need only be proportional to its point's signal-to-noise ratio, by the
/// same factor throughout a packet. A weight of zero erases its point.
///
/// The decoder gets max-log LLRs that are tempered to suit min-sum: their sizes are raised to the
/// power 7/8, and the last bit of each axis is trusted a little less. A packet so short that
/// it is mostly parity gets a second try, at another scale, if the first fails.
///
/// ```
/// use wifi_ldpc_ppdu::{Mode, Plan};
/// use wifi_ldpc_symbols::{Receiver, Transmitter};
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
/// # Ok::<(), wifi_ldpc_symbols::SymbolError>(())
/// ```
#[derive(Clone)]
pub struct Receiver<D = Decoder> {
    packets: ppdu::Receiver<Retrying<D>>,
    front: Front,
}

impl Default for Receiver {
    fn default() -> Self {
        Self::new(Decoder::new(Code::ALL[0]))
    }
}

impl<D: Decode> Receiver<D> {
    /// A receiver on `decoder`, whose code it sets for each packet.
    pub fn new(decoder: D) -> Self {
        let front = Front { demapper: Demapper::new(), progress: None, llrs: [0.0; _] };
        Self { packets: ppdu::Receiver::new(Retrying::new(decoder)), front }
    }

    /// Decodes all of a packet's points. At an HT [tie](Plan::is_tie) it takes either layout. The
    /// [crate](crate) has an example.
    ///
    /// `weights` has one for each stream and tone, or one for each point. `psdu` and `outcomes`
    /// are as for [`ppdu::Receiver::receive`].
    ///
    /// # Errors
    /// As [`start`](Self::start) and [`push`](Self::push), and if a slice has the wrong length.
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
        let per_symbol = layout.points_per_symbol();
        let mut upcoming = Prefetcher::IDLE;
        for start in (0..points.len()).step_by(per_symbol) {
            let range = start..start + per_symbol;
            let Some(symbol) = points.get(range.clone()) else { break };
            match points.get(range.end..points.len()) {
                Some(Points::Float(later)) => upcoming.aim_at(later, per_symbol),
                Some(Points::Fixed { points: later, .. }) => upcoming.aim_at(later, per_symbol),
                None => {}
            }
            // One symbol's worth of weights serves every symbol.
            let weights = weights.map(|weights| weights.get(range).unwrap_or(weights));
            self.push(symbol, weights, |codeword| {
                upcoming.burst();
                codeword.copy_to(psdu);
                if let Some(outcome) = outcomes.get_mut(codeword.index) {
                    *outcome = codeword.outcome;
                }
            })?;
        }
        self.finish()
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
        self.front.push(points.into(), weights, &mut |llrs| self.packets.push(llrs, &mut deliver))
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

impl<D: fmt::Debug> fmt::Debug for Receiver<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver")
            .field("packets", &self.packets)
            .field("progress", &self.front.progress)
            .finish_non_exhaustive()
    }
}

/// Takes the packet's next LLRs.
type Sink<'a> = &'a mut dyn FnMut(&[f32]) -> Result<(), PpduError>;

/// The part that does not depend on the decoder's type, and so is compiled in this crate.
///
/// It hands LLRs on in whole codewords, which the packet receiver need not copy. The start of the
/// next codeword waits here, from one symbol to the next if need be.
#[derive(Clone)]
struct Front {
    demapper: Demapper,
    progress: Option<Progress>,
    llrs: [f32; WANTED_LLRS + MAX_OVERSHOOT],
}

impl Front {
    fn push(
        &mut self,
        points: Points<'_>,
        weights: Option<&[f32]>,
        sink: Sink<'_>,
    ) -> Result<(), SymbolError> {
        let progress = self.progress.as_mut().ok_or(PpduError::NotStarted)?;
        let index = progress.symbols;
        if index == progress.plan.n_sym() {
            return Err(SymbolError::SymbolCount { expected: index, actual: index + 1 });
        }
        let layout = progress.layout;
        let mut symbol = Symbol::new(self.demapper.engine(), &layout, index, points, weights)?;
        progress.symbols += 1;

        let mut coded_left = coded_bits_in_symbol(&progress.plan, index);
        while coded_left > 0 {
            while coded_left > 0 && progress.held < WANTED_LLRS {
                let wanted = coded_left.min(WANTED_LLRS - progress.held);
                let room = &mut self.llrs[progress.held..];
                // Any LLRs beyond the coded bits are those of post-FEC padding.
                let coded =
                    self.demapper.demap_next::<Tempered>(&mut symbol, wanted, room).min(coded_left);
                progress.held += coded;
                coded_left -= coded;
            }
            let ready = progress.take_ready();
            if ready > 0 {
                if let Err(error) = sink(&self.llrs[..ready]) {
                    self.progress = None;
                    return Err(error.into());
                }
                self.llrs.copy_within(ready..ready + progress.held, 0);
            }
        }
        Ok(())
    }
}

/// How far a packet has come.
#[derive(Clone, Debug)]
struct Progress {
    plan: Plan,
    layout: Layout,
    shares: Shares,
    /// Symbols taken.
    symbols: usize,
    /// LLRs that are demapped and not yet handed on.
    held: usize,
    /// The codeword that the first of those is in, and how many of its LLRs were handed on.
    codeword: usize,
    handed_on: usize,
}

impl Progress {
    fn new(plan: &Plan) -> Result<Self, SymbolError> {
        let layout = Layout::new(&plan.mode())?;
        Ok(Self {
            plan: *plan,
            layout,
            shares: plan.shares(),
            symbols: 0,
            held: 0,
            codeword: 0,
            handed_on: 0,
        })
    }

    /// Takes the LLRs that should be handed on now out of those held, and says how many they are.
    fn take_ready(&mut self) -> usize {
        let held_before = self.held;
        while self.codeword < self.plan.n_cw() {
            let needed = self.shares.codeword(self.codeword).transmitted() - self.handed_on;
            if needed > self.held {
                break;
            }
            self.held -= needed;
            self.codeword += 1;
            self.handed_on = 0;
        }
        // A codeword with many repeated bits does not fit, and goes in pieces.
        if self.held >= WANTED_LLRS {
            self.handed_on += self.held;
            self.held = 0;
        }
        held_before - self.held
    }
}
