//! The rate matcher that all formats share: how many codewords, and what each gives up or repeats.

use core::cmp::Ordering;

use wifi_ldpc_tables::{BlockLength, Code, Rate};

/// What happens to one codeword. It sends its data, then its parity less the punctured end, and
/// then those bits again from the start, round and round, for `repeated` bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodewordPlan {
    /// Scrambled data bits that it carries.
    pub data: usize,
    /// Zeros that fill its payload after the data, and are not sent.
    pub shortened: usize,
    /// Parity bits that are sent.
    pub parity: usize,
    /// The last parity bits, which are not sent.
    pub punctured: usize,
    /// Bits that are sent again.
    pub repeated: usize,
}

impl CodewordPlan {
    /// Bits that it puts on the air.
    pub const fn transmitted(&self) -> usize {
        self.data + self.parity + self.repeated
    }
}

/// `n_pld` data bits fitted into `n_avbits` coded bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RateMatch {
    pub(crate) code: Code,
    pub(crate) n_cw: usize,
    pub(crate) n_pld: usize,
    pub(crate) n_avbits: usize,
}

impl RateMatch {
    pub(crate) fn new(rate: Rate, n_pld: usize, n_avbits: usize) -> Self {
        use BlockLength::{N648, N1296, N1944};
        // N_avbits >= N_pld + threshold * (1 - R), and 1 - R is 1/q at every rate.
        let roomy = |threshold| rate.denominator() * (n_avbits - n_pld) >= threshold;
        let (n_cw, length) = match n_avbits {
            ..=648 => (1, if roomy(912) { N1296 } else { N648 }),
            649..=1296 => (1, if roomy(1464) { N1944 } else { N1296 }),
            1297..=1944 => (1, N1944),
            1945..=2592 => (2, if roomy(2916) { N1944 } else { N1296 }),
            _ => (n_pld.div_ceil(Code::new(N1944, rate).k()), N1944),
        };
        Self { code: Code::new(length, rate), n_cw, n_pld, n_avbits }
    }

    const fn all_parity(&self) -> usize {
        self.n_cw * self.code.m()
    }

    pub(crate) const fn n_shrt(&self) -> usize {
        self.n_cw * self.code.k() - self.n_pld
    }

    pub(crate) const fn n_punc(&self) -> usize {
        (self.n_pld + self.all_parity()).saturating_sub(self.n_avbits)
    }

    pub(crate) const fn n_rep(&self) -> usize {
        self.n_avbits.saturating_sub(self.n_pld + self.all_parity())
    }

    /// The standard's test for an extra symbol. `Greater` calls for one, and `Equal`, an exact
    /// tie, does not.
    pub(crate) fn need_for_extra(&self) -> Ordering {
        let [punctured, shortened, parity] =
            [self.n_punc(), self.n_shrt(), self.all_parity()].map(|count| count as u64);
        if 10 * punctured > 3 * parity {
            Ordering::Greater
        } else if 10 * punctured > parity {
            (6 * self.code.rate().numerator() as u64 * punctured).cmp(&(5 * shortened))
        } else {
            Ordering::Less
        }
    }

    pub(crate) fn shares(&self) -> Shares {
        let share = |total: usize| Share { each: total / self.n_cw, left_over: total % self.n_cw };
        Shares {
            k: self.code.k(),
            m: self.code.m(),
            shortened: share(self.n_shrt()),
            punctured: share(self.n_punc()),
            repeated: share(self.n_rep()),
        }
    }

    pub(crate) fn codeword(&self, index: usize) -> CodewordPlan {
        self.shares().codeword(index)
    }
}

/// A packet's totals, divided among its codewords once for all of them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shares {
    k: usize,
    m: usize,
    shortened: Share,
    punctured: Share,
    repeated: Share,
}

impl Shares {
    /// What happens to the codeword at `index`.
    #[inline]
    pub(crate) fn codeword(&self, index: usize) -> CodewordPlan {
        let shortened = self.shortened.of(index);
        let punctured = self.punctured.of(index);
        CodewordPlan {
            data: self.k - shortened,
            shortened,
            parity: self.m - punctured,
            punctured,
            repeated: self.repeated.of(index),
        }
    }
}

/// Each total is shared out by itself, and the first codewords take what is left over.
#[derive(Clone, Copy, Debug)]
struct Share {
    each: usize,
    left_over: usize,
}

impl Share {
    #[inline]
    fn of(self, index: usize) -> usize {
        self.each + usize::from(index < self.left_over)
    }
}
