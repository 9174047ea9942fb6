//! The rate dematcher: from the LLRs that were sent to the pieces of a codeword.
//!
//! Most codewords arrive whole, and their pieces are then slices of the caller's buffer. Only the
//! sums of repeated bits need memory here. A codeword that spans several calls, or that is repeated
//! many times over, is put together in full.

use wifi_ldpc_decoder::stream::{Engine, HAS_SIMD, Pieces};
use wifi_ldpc_decoder::{DecodeError, Llrs};
use wifi_ldpc_tables::{Code, MAX_N};

use crate::ppdu::rate_match::CodewordPlan;

/// The capacity for a codeword of `i8` as it was sent, with some repeats. Firmware saves the memory
/// and the code, and goes through floats.
const FIXED_CAPACITY: usize = if HAS_SIMD { MAX_N + 256 } else { 0 };

/// A run of floats that is shorter than this would miss the quantiser's vector passes.
const SHORTEST_RUN: usize = 64;

/// It keeps the LLRs of the codeword that is arriving.
#[derive(Clone)]
pub(crate) struct RateDematcher {
    /// How many of its transmitted LLRs have come, until the last has.
    kept: usize,
    /// Whether those are in `as_sent`, and not in `word`.
    is_kept_as_sent: bool,
    as_sent: [i8; FIXED_CAPACITY],
    /// All n LLRs in their positions, with the repeats summed.
    word: [f32; MAX_N],
    /// Whether any LLRs of the packet were floats. If none were, the decoder gets its own units.
    any_float: bool,
}

/// A buffer for `i8` LLRs that are worked out here. It is made only when it is needed.
pub(crate) type Scratch = Option<[i8; MAX_N]>;

impl RateDematcher {
    pub(crate) const fn new() -> Self {
        Self { kept: 0, is_kept_as_sent: false, as_sent: [0; _], word: [0.0; _], any_float: false }
    }

    pub(crate) fn start_packet(&mut self) {
        self.kept = 0;
        self.any_float = false;
    }

    /// Notes the type of the LLRs that are about to be given.
    pub(crate) fn expect(&mut self, llrs: Llrs<'_>) {
        self.any_float |= llrs.is_floating();
    }

    /// The LLRs that it has of a codeword that is not yet complete.
    pub(crate) const fn kept(&self) -> usize {
        self.kept
    }

    /// Keeps the codeword's next LLRs. A NaN among repeats is an error, with its index in `llrs`.
    /// One in a first copy is left for the decoder to find.
    pub(crate) fn keep(
        &mut self,
        layout: &CodewordPlan,
        llrs: Llrs<'_>,
    ) -> Result<(), DecodeError> {
        let start = self.kept;
        let end = start + llrs.len();
        self.kept = if end == layout.transmitted() { 0 } else { end };
        let all_earlier_as_sent = start == 0 || self.is_kept_as_sent;
        if HAS_SIMD
            && let Llrs::Fixed(llrs) = llrs
            && all_earlier_as_sent
            && self.takes_as_sent(layout, Llrs::Fixed(llrs))
            && let Some(buffer) = self.as_sent.get_mut(..layout.transmitted())
        {
            buffer[start..end].copy_from_slice(llrs);
            self.is_kept_as_sent = true;
            return Ok(());
        }
        if HAS_SIMD && start > 0 && self.is_kept_as_sent {
            accumulate(layout, 0, Llrs::Fixed(&self.as_sent[..start]), &mut self.word)?;
        }
        self.is_kept_as_sent = false;
        accumulate(layout, start, llrs, &mut self.word)
    }

    /// Multiplies the LLRs of a codeword that is not yet complete. None of them is certain.
    pub(crate) fn rescale(&mut self, factor: f32) {
        if HAS_SIMD && self.is_kept_as_sent {
            // In 256ths. Any greater factor saturates every LLR but zero.
            let factor = (256.0 * factor.min(127.0)) as i32;
            for llr in &mut self.as_sent[..self.kept] {
                *llr = ((i32::from(*llr) * factor + 128) >> 8).clamp(-127, 127) as i8;
            }
        } else if self.kept > 0 {
            for llr in &mut self.word {
                *llr = (*llr * factor).clamp(f32::MIN, f32::MAX);
            }
        }
    }

    /// The pieces of a codeword, from all that was `sent` of it, or else from what was kept. It
    /// fails as [`keep`](Self::keep) does.
    pub(crate) fn pieces<'a>(
        &'a mut self,
        engine: Engine,
        code: Code,
        layout: &CodewordPlan,
        sent: Option<Llrs<'a>>,
        scratch: &'a mut Scratch,
    ) -> Result<Pieces<'a>, DecodeError> {
        match sent {
            Some(sent) if self.takes_as_sent(layout, sent) => {
                return cut_up(layout, sent, &mut self.word, scratch);
            }
            Some(sent) => accumulate(layout, 0, sent, &mut self.word)?,
            None if HAS_SIMD && self.is_kept_as_sent => {
                let sent = Llrs::Fixed(&self.as_sent[..layout.transmitted()]);
                return cut_up(layout, sent, &mut self.word, scratch);
            }
            None => {}
        }

        if self.any_float {
            let data = [Llrs::Float(&self.word[..layout.data]), Llrs::Float(&[])];
            let parity = Llrs::Float(&self.word[code.k()..][..layout.parity]);
            return Ok(pieces_of(layout, data, parity));
        }
        self.word[layout.data..code.k()].fill(f32::INFINITY);
        self.word[code.k() + layout.parity..code.n()].fill(0.0);
        let marked = &mut scratch.get_or_insert([0; _])[..code.n()];
        engine.quantiser_of_true_llrs().quantise(code, &self.word[..code.n()], marked)?;
        Ok(Pieces::whole(Llrs::Marked(marked)))
    }

    /// Whether the pieces of a codeword that is sent as `llrs` would overwrite one kept in floats.
    pub(crate) fn overwrites_kept_floats(&self, layout: &CodewordPlan, llrs: Llrs<'_>) -> bool {
        self.any_float && (layout.repeated > 0 || !llrs.is_floating())
    }

    /// Whether [`cut_up`] can make a codeword's pieces from LLRs of this type.
    fn takes_as_sent(&self, layout: &CodewordPlan, llrs: Llrs<'_>) -> bool {
        let most_repeats = match llrs {
            Llrs::Float(_) | Llrs::Double(_) => layout.data,
            _ if self.any_float => return false,
            // A third copy could not be added to a sum that has saturated.
            Llrs::Fixed(_) => layout.data + layout.parity,
            _ => 0,
        };
        layout.repeated <= most_repeats
    }
}

fn pieces_of<'a>(layout: &CodewordPlan, data: [Llrs<'a>; 2], parity: Llrs<'a>) -> Pieces<'a> {
    Pieces { data, shortened: layout.shortened, parity, punctured: layout.punctured }
}

/// The first `count` LLRs, and the rest.
#[inline]
pub(crate) fn split(llrs: Llrs<'_>, count: usize) -> (Llrs<'_>, Llrs<'_>) {
    debug_assert!(count <= llrs.len());
    let none = Llrs::Fixed(&[]);
    (llrs.get(0..count).unwrap_or(llrs), llrs.get(count..llrs.len()).unwrap_or(none))
}

/// The pieces of a codeword from all that was `sent` of it, with few repeats. Their sums go in
/// `floats` or in `scratch`.
fn cut_up<'a>(
    layout: &CodewordPlan,
    sent: Llrs<'a>,
    floats: &'a mut [f32],
    scratch: &'a mut Scratch,
) -> Result<Pieces<'a>, DecodeError> {
    let (mut firsts, repeats) = split(sent, layout.data + layout.parity);
    if let (Llrs::Fixed(fixed), Llrs::Fixed(repeats @ [_, ..])) = (firsts, repeats) {
        let sums = &mut scratch.get_or_insert([0; _])[..fixed.len()];
        sums.copy_from_slice(fixed);
        for (sum, repeat) in sums.iter_mut().zip(repeats) {
            *sum = sum.saturating_add(*repeat);
        }
        firsts = Llrs::Fixed(sums);
    }
    let (data, parity) = split(firsts, layout.data);
    if repeats.is_empty() || !repeats.is_floating() {
        return Ok(pieces_of(layout, [data, Llrs::Fixed(&[])], parity));
    }
    let sums = &mut floats[..repeats.len().max(SHORTEST_RUN).min(layout.data)];
    data.to_floats(sums);
    add_repeats(sums, repeats).map_err(|error| error.map_index(|index| firsts.len() + index))?;
    let (_, unrepeated) = split(data, sums.len());
    Ok(pieces_of(layout, [Llrs::Float(sums), unrepeated], parity))
}

/// Takes the LLRs of `layout`'s transmitted bits from its bit `start` on, into their positions in
/// `word`. Those of shortened and punctured bits are left as they are.
fn accumulate(
    layout: &CodewordPlan,
    start: usize,
    llrs: Llrs<'_>,
    word: &mut [f32],
) -> Result<(), DecodeError> {
    let distinct = layout.data + layout.parity;
    let mut rest = llrs;
    while !rest.is_empty() {
        let taken = llrs.len() - rest.len();
        let bit = (start + taken) % distinct;
        let run = if bit < layout.data {
            &mut word[bit..layout.data]
        } else {
            &mut word[layout.shortened..][bit..distinct]
        };
        let part;
        (part, rest) = split(rest, run.len().min(rest.len()));
        if start + taken < distinct {
            part.to_floats(run);
        } else {
            add_repeats(run, part).map_err(|error| error.map_index(|index| taken + index))?;
        }
    }
    Ok(())
}

/// Adds `repeats` to the first of `sums`.
fn add_repeats(sums: &mut [f32], repeats: Llrs<'_>) -> Result<(), DecodeError> {
    const STRETCH: usize = 32;
    let mut floats = [0.0; STRETCH];
    for (number, sums) in sums[..repeats.len()].chunks_mut(STRETCH).enumerate() {
        let first = number * STRETCH;
        split(repeats, first).1.to_floats(&mut floats);
        if let Some(index) = floats[..sums.len()].iter().position(|llr| llr.is_nan()) {
            return Err(DecodeError::NotANumber { index: first + index });
        }
        for (sum, llr) in sums.iter_mut().zip(floats) {
            *sum = combine(*sum, llr);
        }
    }
    Ok(())
}

/// Finite LLRs never add up to a certain bit, and certain bits that disagree cancel.
fn combine(sum: f32, llr: f32) -> f32 {
    if sum.is_finite() && llr.is_finite() {
        (sum + llr).clamp(f32::MIN, f32::MAX)
    } else if sum == -llr {
        0.0
    } else {
        sum + llr
    }
}
