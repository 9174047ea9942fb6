//! The LLRs of a code of which only some bits are sent.

use wifi_ldpc::{DecodeError, Llrs, UNITS_PER_LLR};

/// The LLRs of whole codewords, of the same kind as those that were received.
pub(crate) enum Depunctured<'a> {
    Unchanged(Llrs<'a>),
    Fixed(Vec<i8>),
    Marked(Vec<i8>),
    Float(Vec<f32>),
}

impl Depunctured<'_> {
    pub(crate) fn llrs(&self) -> Llrs<'_> {
        match self {
            Self::Unchanged(llrs) => *llrs,
            Self::Fixed(llrs) => Llrs::Fixed(llrs),
            Self::Marked(llrs) => Llrs::Marked(llrs),
            Self::Float(llrs) => Llrs::Float(llrs),
        }
    }
}

/// Puts the `received` LLRs at the `sent` positions of codewords of `n` bits, and 0 at the others.
pub(crate) fn depuncture(
    received: Llrs<'_>,
    sent: &[usize],
    n: usize,
) -> Result<Depunctured<'static>, DecodeError> {
    let floats = || {
        let mut floats = vec![0.0; received.len()];
        received.to_floats(&mut floats);
        floats
    };
    Ok(match received {
        Llrs::Fixed(llrs) => Depunctured::Fixed(spread(llrs, sent, n)),
        Llrs::Marked(llrs) => Depunctured::Marked(spread(llrs, sent, n)),
        // Hard bits have no way to say "unknown", so they become the decoder's units.
        Llrs::Hard(_) => {
            let to_units = |llr: f32| (llr * f32::from(UNITS_PER_LLR)) as i8;
            let units: Vec<i8> = floats().into_iter().map(to_units).collect();
            Depunctured::Fixed(spread(&units, sent, n))
        }
        _ => {
            let floats = floats();
            // The decoder would give its index among the depunctured LLRs, which nobody sent.
            if let Some(index) = floats.iter().position(|llr| llr.is_nan()) {
                return Err(DecodeError::NotANumber { index });
            }
            Depunctured::Float(spread(&floats, sent, n))
        }
    })
}

fn spread<T: Copy + Default>(received: &[T], sent: &[usize], n: usize) -> Vec<T> {
    let mut codewords = vec![T::default(); received.len() / sent.len() * n];
    for (word, codeword) in received.chunks(sent.len()).zip(codewords.chunks_mut(n)) {
        for (&bit, &llr) in sent.iter().zip(word) {
            codeword[bit] = llr;
        }
    }
    codewords
}
