//! A second try, at another scale, for a codeword that is mostly parity.
//!
//! The automatic scale goes by the LLR whose rank is the number of checks. In a packet of a few
//! octets that is among the very largest. This suits a link at the shortened code's threshold, but
//! on a good one it rounds QAM's weakest LLRs to nothing, and even clean points can fail.

use core::{fmt, slice};

use crate::ppdu::Plan;
use wifi_ldpc_decoder::stream::Stream;
use wifi_ldpc_decoder::{Decode, DecodeError, Llrs, Outcome, Quantiser, Scale};
use wifi_ldpc_tables::{Code, MAX_N};

/// The units that the second try gives to the median LLR.
const MEDIAN_UNITS: f32 = 16.0;

/// A decoder, and whether the packet under way gets second tries.
#[derive(Clone)]
pub(crate) struct Retrying<D> {
    decoder: D,
    is_mostly_parity: bool,
}

impl<D> Retrying<D> {
    pub(crate) const fn new(decoder: D) -> Self {
        Self { decoder, is_mostly_parity: false }
    }

    pub(crate) fn start(&mut self, plan: &Plan) {
        let first = plan.shares().codeword(0);
        self.is_mostly_parity = plan.n_cw() == 1 && first.data < first.parity;
    }
}

impl<D: Decode> Decode for Retrying<D> {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        self.decoder.decode_rows(code, llrs, rows, outcomes)
    }

    fn decode_stream(&mut self, code: Code, stream: &mut dyn Stream) -> Result<(), DecodeError> {
        if self.is_mostly_parity {
            TwoTries(&mut self.decoder).decode_stream(code, stream)
        } else {
            self.decoder.decode_stream(code, stream)
        }
    }
}

impl<D: fmt::Debug> fmt::Debug for Retrying<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decoder.fmt(f)
    }
}

/// It has no `decode_stream` of its own, and so gets a stream's codewords whole, one at a time.
struct TwoTries<'a>(&'a mut dyn Decode);

impl Decode for TwoTries<'_> {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        row: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        self.0.decode_rows(code, llrs, row, outcomes)?;
        let (Llrs::Float(llrs), [first]) = (llrs, outcomes) else { return Ok(()) };
        if first.converged {
            return Ok(());
        }
        let Some(mut quantiser) = quantiser_by_median(llrs) else { return Ok(()) };
        let marked = &mut [0; MAX_N][..code.n()];
        quantiser.quantise(code, llrs, marked)?;

        let second_row = &mut [0; MAX_N / 8][..row.len()];
        let mut second = Outcome::default();
        self.0.decode_rows(code, Llrs::Marked(marked), second_row, slice::from_mut(&mut second))?;
        let iterations = first.iterations.saturating_add(second.iterations);
        if second.converged {
            row.copy_from_slice(second_row);
            *first = second;
        }
        first.iterations = iterations;
        Ok(())
    }
}

/// The median leaves out erased and certain bits, so there may be none.
fn quantiser_by_median(llrs: &[f32]) -> Option<Quantiser> {
    // The top half of a size's bits is precise enough, and sorts as the size does.
    let mut keys = [0u16; MAX_N];
    let mut count = 0;
    for (key, llr) in keys.iter_mut().zip(llrs.iter().filter(|llr| llr.is_normal())) {
        *key = (llr.abs().to_bits() >> 16) as u16;
        count += 1;
    }
    if count == 0 {
        return None;
    }
    let (_, &mut key, _) = keys[..count].select_nth_unstable(count / 2);
    let median = f32::from_bits(u32::from(key) << 16);
    Quantiser::new(Scale::Fixed(MEDIAN_UNITS / median)).ok()
}
