//! From points to a PSDU, all at once or symbol by symbol.

use core::fmt;

use wifi_ldpc_decoder::{Decode, Decoder, Outcome};
use wifi_ldpc_tables::Code;

use crate::ppdu::reception::collect_into;
use crate::ppdu::{DecodedCodeword, Plan, Report};
use crate::symbols::reception::{Input, Reception};
use crate::symbols::{Layout, Points, SymbolError};

/// Receives packets from their points, one after another, in memory that does not grow with them.
///
/// It takes any [`Decode`]. With the decoder's automatic scale, which is the default, it needs no
/// noise variance: a weight need only be proportional to its point's signal-to-noise ratio, by the
/// same factor throughout a packet. A weight of zero erases its point. The receiver measures the
/// noise, and corrects a gain that is up to 12% off: see [`Report::snr_db`] and [`Report::gain`].
/// With a [fixed scale](wifi_ldpc_decoder::Scale::Fixed), the weights must be the ratios themselves.
///
/// A [`Decoder`] gets its `i8` LLRs straight from the points. Any other decoder gets max-log LLRs in
/// floats, at their true scale as far as that can be told.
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
    decoder: D,
    reception: Reception,
}

impl Default for Receiver {
    fn default() -> Self {
        Self::new(Decoder::new(Code::ALL[0]))
    }
}

impl<D: Decode> Receiver<D> {
    /// A receiver on `decoder`, whose code it sets for each packet.
    pub fn new(decoder: D) -> Self {
        Self { decoder, reception: Reception::new() }
    }

    /// Decodes all of a packet's points. At an HT [tie](Plan::is_tie) it takes either layout. The
    /// [module](crate::symbols) has an example.
    ///
    /// `weights` has one for each stream and tone, or one for each point. `psdu` and `outcomes`
    /// are as for [`ppdu::Receiver::receive`](crate::ppdu::Receiver::receive).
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
        let deliver = &mut collect_into(&plan, psdu, outcomes)?;
        self.reception.start(&plan, layout, self.decoder.llr_input());
        let input = Input { points, weights, is_whole_packet: true };
        self.reception.push(&mut self.decoder, input, deliver)?;
        self.finish()
    }

    /// Starts a packet, and drops any that was under way.
    ///
    /// # Errors
    /// If the plan's mode is raw, and so has no tones.
    pub fn start(&mut self, plan: &Plan) -> Result<(), SymbolError> {
        self.reception.drop_packet();
        self.reception.start(plan, Layout::new(&plan.mode())?, self.decoder.llr_input());
        Ok(())
    }

    /// Takes the next symbol's [`Layout::points_per_symbol`] points, and a weight for each or none.
    /// Every codeword that they complete is decoded and given to `deliver` before it returns.
    ///
    /// A point whose weight is zero may be anything, even NaN.
    ///
    /// # Errors
    /// A wrong count, any other NaN, a negative weight, a scale out of range and a symbol too many
    /// are refused, and change nothing. If the decoder refuses, the packet is dropped.
    pub fn push<'a>(
        &mut self,
        points: impl Into<Points<'a>>,
        weights: Option<&[f32]>,
        mut deliver: impl FnMut(DecodedCodeword<'_>),
    ) -> Result<(), SymbolError> {
        let input = Input { points: points.into(), weights, is_whole_packet: false };
        self.reception.push(&mut self.decoder, input, &mut deliver)
    }

    /// Ends the packet.
    ///
    /// # Errors
    /// If none was started, or if symbols are still to come. The packet then stays open.
    pub fn finish(&mut self) -> Result<Report, SymbolError> {
        self.reception.finish()
    }
}

impl<D: fmt::Debug> fmt::Debug for Receiver<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver")
            .field("decoder", &self.decoder)
            .field("reception", &self.reception)
            .finish_non_exhaustive()
    }
}
