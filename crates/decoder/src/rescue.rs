//! A second, stronger decoding for the codewords that min-sum fails on.

use core::ops::RangeInclusive;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_tables::{Code, MAX_N, Rate};

use crate::batch::{decode_one, row_bits};
use crate::quantiser::estimate::RANKED_UNITS;
use crate::stream::{LlrInput, Pieces};
use crate::{
    AllCodes, CodeSet, Decode, DecodeError, Decoder, Llrs, Outcome, Quantiser, Scale, SumProduct,
    UNITS_PER_LLR,
};

/// Enough to pass flooding sum-product at the same count, and a bound on the time taken.
const RESCUE_ITERATIONS: u16 = 50;

/// If the estimated gain is in this range, the LLRs are taken to be of their true scale already.
/// Sum-product is fussy about scale, and does better with the truth than with an estimate.
const PLAUSIBLE_GAIN: RangeInclusive<f32> = 0.75..=1.4;

/// The true magnitude of the LLR that the automatic scale goes by, where frames start to fail.
const fn ranked_llr(rate: Rate) -> f32 {
    match rate {
        Rate::R1_2 => 3.0,
        Rate::R2_3 => 3.4,
        Rate::R3_4 => 3.6,
        _ => 4.0,
    }
}

/// A [`Decoder`] whose failures get up to 50 iterations of [`SumProduct`].
///
/// It corrects as much as floating-point belief propagation, at nearly min-sum's speed as long as
/// few codewords fail. One that does fail can take milliseconds.
///
/// ```
/// use wifi_ldpc::{Bits, Code, Decoder, Rescue};
///
/// let mut decoder = Rescue::new(Decoder::new(Code::find(648, "2/3")?));
/// let mut payload = [0xff; 54];
/// let outcome = decoder.decode(&[2.5f32; 648], Bits::from_slice_mut(&mut payload))?;
/// assert!(outcome.converged && !outcome.rescued && payload == [0; 54]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rescue<C: CodeSet = AllCodes> {
    first: Decoder<C>,
    second: SumProduct,
}

impl<C: CodeSet> Rescue<C> {
    /// Adds the rescue to `decoder`.
    pub fn new(decoder: Decoder<C>) -> Self {
        let engine = decoder.llr_input().engine;
        Self { first: decoder, second: SumProduct::on(engine, RESCUE_ITERATIONS) }
    }

    /// As [`Decoder::decode`], on the code that the decoder had last.
    ///
    /// # Errors
    ///
    /// If there are not n LLRs, one is NaN, or `bits` is neither k nor n long.
    pub fn decode<'a>(
        &mut self,
        llrs: impl Into<Llrs<'a>>,
        bits: &mut Bits,
    ) -> Result<Outcome, DecodeError> {
        let code = self.first.code();
        let llrs = llrs.into();
        decode_one(code, llrs, bits, |row, outcome| self.decode_rows(code, llrs, row, outcome))
    }

    /// What brings one codeword's LLRs to their true scale.
    fn gain(&self, code: Code, llrs: Llrs<'_>) -> Result<f32, DecodeError> {
        if !llrs.is_floating() {
            return Ok(1.0);
        }
        let scale = self.first.config().scale;
        let fixed = &mut [0; MAX_N][..code.n()];
        let mut quantiser = Quantiser::on(self.first.llr_input().engine, scale);
        let (quantised, _) = quantiser.quantise_pieces(code.m(), &Pieces::whole(llrs), fixed)?;
        if scale != Scale::Auto {
            return Ok(quantised.scale / f32::from(UNITS_PER_LLR));
        }
        let gain = quantised.scale * (ranked_llr(code.rate()) / RANKED_UNITS);
        Ok(if PLAUSIBLE_GAIN.contains(&gain) { 1.0 } else { gain })
    }
}

impl<C: CodeSet> Decode for Rescue<C> {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        let length = row_bits(code, llrs, rows, outcomes.len())?;
        self.first.decode_rows(code, llrs, rows, outcomes)?;
        let words = llrs.codewords(code).zip(rows.chunks_mut(length.div_ceil(8))).zip(outcomes);
        for ((llrs, row), outcome) in words.filter(|(_, outcome)| !outcome.converged) {
            let retry =
                self.second.decode_scaled(code, llrs, self.gain(code, llrs)?, length, row)?;
            let iterations = outcome.iterations.saturating_add(retry.iterations);
            *outcome =
                Outcome { iterations, clipped: outcome.clipped, rescued: retry.converged, ..retry };
        }
        Ok(())
    }

    fn llr_input(&self) -> LlrInput {
        LlrInput { is_fixed_point: false, ..self.first.llr_input() }
    }
}
