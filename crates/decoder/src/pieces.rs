//! One codeword's LLRs, in the pieces that the rate dematcher leaves them in.

use crate::Llrs;

/// A codeword's n LLRs in their order, as rate matching leaves them. Either all are floats, or
/// none is.
#[derive(Clone, Copy, Debug)]
pub struct Pieces<'a> {
    /// The first bits, in two parts because the repeated ones are summed somewhere else.
    pub data: [Llrs<'a>; 2],
    /// The number of certain zeros that follow.
    pub shortened: usize,
    /// The bits after those.
    pub parity: Llrs<'a>,
    /// The number of unknown bits at the end.
    pub punctured: usize,
}

impl<'a> Pieces<'a> {
    /// A codeword that is in one piece.
    pub fn whole(llrs: Llrs<'a>) -> Self {
        let none = Llrs::Fixed(&[]);
        Self { data: [llrs, none], shortened: 0, parity: none, punctured: 0 }
    }

    /// Where the shortened bits start.
    pub(crate) fn data_length(&self) -> usize {
        self.data[0].len() + self.data[1].len()
    }

    /// Each run of LLRs, and its position in the codeword.
    #[inline]
    pub(crate) fn runs(&self) -> [(usize, Llrs<'a>); 3] {
        let parity_at = self.data_length() + self.shortened;
        [(0, self.data[0]), (self.data[0].len(), self.data[1]), (parity_at, self.parity)]
    }

    pub(crate) fn is_floating(&self) -> bool {
        self.data[0].is_floating()
    }
}
