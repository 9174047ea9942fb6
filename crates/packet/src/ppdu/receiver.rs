//! From LLRs to a PSDU, all at once or symbol by symbol.

use core::fmt;

use wifi_ldpc_decoder::{Decode, Decoder, Llrs, Outcome};
use wifi_ldpc_tables::Code;

use crate::ppdu::error::{PpduError, check_size};
use crate::ppdu::plan::Plan;
use crate::ppdu::reception::{Reception, collect_into};
use crate::ppdu::report::{DecodedCodeword, Report};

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
    reception: Reception,
}

impl Default for Receiver {
    fn default() -> Self {
        Self::new(Decoder::new(Code::ALL[0]))
    }
}

impl<D: Decode> Receiver<D> {
    /// A receiver on `decoder`, whose code it sets for each packet.
    pub const fn new(decoder: D) -> Self {
        Self { decoder, reception: Reception::new() }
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
        let deliver = collect_into(&plan, psdu, outcomes)?;
        self.start(&plan);
        self.push(llrs, deliver)?;
        self.finish()
    }

    /// Starts a packet, and drops any that was under way.
    pub fn start(&mut self, plan: &Plan) {
        let may_stop_halfway = false;
        self.reception.start(plan, may_stop_halfway);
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
        self.reception.push(&mut self.decoder, llrs.into(), &mut deliver)
    }

    /// Ends the packet.
    ///
    /// # Errors
    ///
    /// If no packet is started, or LLRs are still to come. The packet then stays open.
    pub fn finish(&mut self) -> Result<Report, PpduError> {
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
