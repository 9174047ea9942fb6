//! One packet in one call.

use std::vec;
use std::vec::Vec;

use super::error::Error;
use crate::ppdu::{self, Format, Mode, Plan, ampdu};
use crate::symbols::{self, Layout, Point, Points, SymbolError};
use crate::{Config, Decoder, Llrs, Received};

/// The seed of the standard's example.
const SCRAMBLER_SEED: u16 = 93;

/// Decodes a packet from its equalised points.
///
/// The points have a mean power of 1, and are in the order symbol, stream and data tone. `weights`
/// are in proportion to their signal-to-noise ratios: one for each stream and tone, or one for each
/// point. Without weights, all points count alike. The [crate](crate#packets) has an example.
///
/// # Errors
/// If the number of points or weights does not fit the plan, or a value is invalid. A packet that
/// fails to decode is no error: see [`Received::is_success`].
pub fn receive<'a>(
    plan: &Plan,
    points: impl Into<Points<'a>>,
    weights: Option<&[f32]>,
) -> Result<Received, Error> {
    let decoder = Decoder::boxed(plan.code(), Config::default())?;
    Ok(Received::from_points(decoder, plan, points, weights)?)
}

/// Decodes a packet from the LLRs of its coded bits, without post-FEC padding. A positive LLR means
/// bit 0.
///
/// # Errors
/// If there are not [`Plan::n_avbits`] LLRs, or one is NaN.
pub fn receive_llrs<'a>(plan: &Plan, llrs: impl Into<Llrs<'a>>) -> Result<Received, Error> {
    let decoder = Decoder::boxed(plan.code(), Config::default())?;
    Ok(Received::from_llrs(decoder, plan, llrs)?)
}

/// The max-log LLRs of a packet's coded bits, without post-FEC padding, for a decoder of your own.
///
/// It takes what [`receive`] does. If each weight is its point's signal-to-noise ratio, they are true
/// LLRs. [`Layout::demap`] does one symbol, and does not allocate.
///
/// ```
/// use wifi_ldpc::prelude::*;
///
/// let sent = transmit_frames(Mode::he(7, 80)?, &[b"a MAC frame"])?;
/// let llrs = wifi_ldpc::demap(&sent.plan, &sent.points, None)?;
/// assert_eq!(llrs.len(), sent.plan.n_avbits());
/// assert_eq!(receive_llrs(&sent.plan, &llrs)?.padded_psdu(), sent.psdu);
/// # Ok::<(), wifi_ldpc::Error>(())
/// ```
///
/// # Errors
/// As `receive`.
pub fn demap<'a>(
    plan: &Plan,
    points: impl Into<Points<'a>>,
    weights: Option<&[f32]>,
) -> Result<Vec<f32>, Error> {
    let (points, layout) = (points.into(), Layout::new(&plan.mode())?);
    let (streams, tones, per_symbol) =
        (layout.streams(), layout.tones(), layout.points_per_symbol());
    let plan =
        plan.for_coded_bits((points.len() / per_symbol).saturating_mul(layout.bits_per_symbol()));
    let (symbols, expected) = (plan.n_sym(), plan.n_sym() * per_symbol);
    if points.len() != expected {
        return Err(SymbolError::PointCount {
            expected,
            symbols,
            streams,
            tones,
            actual: points.len(),
        }
        .into());
    }
    if let Some(actual) =
        weights.map(<[f32]>::len).filter(|count| ![per_symbol, expected].contains(count))
    {
        return Err(SymbolError::PacketWeightCount { symbols, streams, tones, actual }.into());
    }
    let mut llrs = Vec::new();
    for (symbol, coded_bits) in plan.symbols().enumerate() {
        let range = symbol * per_symbol..(symbol + 1) * per_symbol;
        let Some(points) = points.get(range.clone()) else { break };
        // One symbol's weights serve every symbol.
        let weights = weights.map(|weights| weights.get(range).unwrap_or(weights));
        let start = llrs.len();
        llrs.resize(start + layout.bits_per_symbol(), 0.0);
        layout
            .demap(points, weights, &mut llrs[start..])
            .map_err(|error| in_symbol(error, symbol))?;
        llrs.truncate(start + coded_bits);
    }
    Ok(llrs)
}

/// [`Layout::demap`] counts its symbol as the first.
fn in_symbol(error: SymbolError, symbol: usize) -> SymbolError {
    match error {
        SymbolError::NotANumber { stream, tone, .. } => {
            SymbolError::NotANumber { symbol, stream, tone }
        }
        SymbolError::Weight { stream, tone, .. } => SymbolError::Weight { symbol, stream, tone },
        other => other,
    }
}

/// A packet that is ready for the inverse FFT.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Transmitted {
    /// What the preamble must signal, and what a receiver needs.
    pub plan: Plan,
    /// The PSDU, with its padding.
    pub psdu: Vec<u8>,
    /// The constellation points, as [`receive`] takes them.
    pub points: Vec<Point>,
}

/// Makes one packet of MAC `frames`. A frame that does not end in a valid FCS gets one.
///
/// The frames go in an A-MPDU, except a lone one in HT. The scrambler seed is 93 and the SERVICE
/// field is zero: [`symbols::Transmitter`] takes others.
///
/// # Errors
/// If there is no frame, a frame or the whole is too long for the format, or the mode is raw.
pub fn transmit_frames(mode: Mode, frames: &[impl AsRef<[u8]>]) -> Result<Transmitted, Error> {
    let frames: Vec<Vec<u8>> = frames.iter().map(|frame| with_fcs(frame.as_ref())).collect();
    let format = mode.format();
    let (plan, psdu) = match &frames[..] {
        [] => return Err(Error::NoFrames),
        [frame] if format == Format::Ht => (mode.plan(frame.len())?, frame.clone()),
        _ => {
            let plan = mode.plan(ampdu::length(format, &frames)?)?;
            let mut psdu = vec![0; plan.psdu_length()];
            ampdu::build(format, &frames, &mut psdu)?;
            (plan, psdu)
        }
    };
    let mut points = vec![[0.0; 2]; plan.n_sym() * Layout::new(&mode)?.points_per_symbol()];
    symbols::transmit(&plan, SCRAMBLER_SEED, &psdu, &mut points)?;
    Ok(Transmitted { plan, psdu, points })
}

fn with_fcs(frame: &[u8]) -> Vec<u8> {
    if ppdu::fcs_is_valid(frame) { frame.to_vec() } else { [frame, &ppdu::fcs(frame)].concat() }
}
