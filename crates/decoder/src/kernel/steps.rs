//! A kernel as the pipeline sees it, and the kernel of the 12 codes.

use core::marker::PhantomData;
use core::panic::RefUnwindSafe;

use wifi_ldpc_tables::COLUMNS;

use super::correction::Either;
use super::layout::Layout;
use super::shape::{Looped, Shape};
use super::{extract, iterate, load, syndrome};
use crate::Correction;
use crate::arithmetic::LLR_LIMIT;
use crate::simd::{HAS_SIMD, Simd};

/// The most codewords that are decoded side by side.
pub(crate) const MAX_IN_FLIGHT: usize = 4;

/// One back end's steps for one code. A `state` is one codeword's working memory.
pub trait Steps: Sync + RefUnwindSafe {
    fn sizes(&self) -> Sizes;
    /// Starts a codeword from its n LLRs.
    fn load(&self, state: &mut [i8], llrs: &[i8], limits: Limits);
    /// Runs one iteration, or half of one, on each of the states.
    fn iterate(&self, states: &mut [State<'_>], layers: Layers, correction: Correction);
    /// Finds `all` the faults, or else at least one if there is any.
    fn faults(&self, state: &[i8], all: bool) -> Faults;
    /// Packs the hard decisions of the payload or of the `whole` codeword, LSB first.
    fn pack(&self, state: &[i8], whole: bool, row: &mut [u8]);
    /// Where a block column's posteriors lie between iterations.
    fn resting(&self, column: usize) -> Resting;
}

/// The sizes of a code, and of a kernel's memory for it.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub(crate) n: usize,
    pub(crate) checks: usize,
    pub(crate) z: usize,
    /// The bytes of one codeword's state.
    pub(crate) state: usize,
    /// How many codewords are worth decoding side by side, if there is memory for them.
    pub(crate) in_flight: usize,
}

/// The layers that are updated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layers {
    All,
    FirstHalf,
}

/// A codeword on its way through the iterations.
#[derive(Default)]
pub struct State<'a> {
    pub(crate) memory: &'a mut [i8],
    /// Whether this is its first iteration, which reads zeros in place of the stale messages.
    pub(crate) fresh: bool,
}

/// What stands between a word and convergence.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Faults {
    pub(crate) unsatisfied_checks: u16,
    /// Whether an information bit's posterior is zero.
    pub(crate) undecided: bool,
}

/// A block column in its slot: position `i` of the slot holds bit `(i + shift) % Z` of the column.
#[derive(Clone, Copy)]
pub struct Resting {
    pub(crate) offset: usize,
    pub(crate) shift: usize,
}

/// The range to which LLRs are clamped as they are loaded.
#[derive(Clone, Copy)]
pub struct Limits {
    lowest: i8,
    highest: i8,
}

impl Limits {
    /// For a caller's own `i8` LLRs.
    pub(crate) const OF_INPUT: Self = Self { lowest: -LLR_LIMIT, highest: LLR_LIMIT };
    /// For LLRs that are clamped already, and may have certain bits among them.
    pub(crate) const NONE: Self = Self { lowest: i8::MIN, highest: i8::MAX };

    #[inline(always)]
    pub(super) fn clamp<S: Simd>(self, simd: S, value: S::Vector) -> S::Vector {
        simd.max(simd.min(value, simd.splat(self.highest)), simd.splat(self.lowest))
    }
}

/// The kernel of one of the 12 codes. The iteration has the shape `Iteration`, and the steps around
/// it, which take as long again to compile, have the shape `Rest`. The normalised rule is nobody's
/// default, and is always looped.
pub(crate) struct CodeSteps<S, Iteration, Rest> {
    simd: S,
    layout: &'static Layout,
    shapes: PhantomData<fn() -> (Iteration, Rest)>,
}

impl<S, Iteration, Rest> CodeSteps<S, Iteration, Rest> {
    pub(crate) const fn new(simd: S, layout: &'static Layout) -> Self {
        Self { simd, layout, shapes: PhantomData }
    }
}

impl<S: Simd, Iteration: Shape, Rest: Shape> Steps for CodeSteps<S, Iteration, Rest> {
    fn sizes(&self) -> Sizes {
        let layout = Iteration::layout(self.layout);
        // Taking turns hides the wait for a layer's stores, but fills the cache. The more work a
        // layer has to do meanwhile, the fewer codewords that takes.
        let in_flight = match layout.vectors(S::LANES) {
            1 => MAX_IN_FLIGHT,
            3 if layout.degree(0) >= 19 => 1,
            _ => 2,
        };
        Sizes {
            n: COLUMNS * layout.z,
            checks: layout.layers * layout.z,
            z: layout.z,
            state: layout.state_size(S::LANES),
            in_flight,
        }
    }

    fn load(&self, state: &mut [i8], llrs: &[i8], limits: Limits) {
        load::load::<S, Rest>(self.simd, self.layout, state, llrs, limits);
    }

    fn iterate(&self, states: &mut [State<'_>], layers: Layers, correction: Correction) {
        let Self { simd, layout, .. } = *self;
        let correction = Either::from(correction);
        if HAS_SIMD {
            match correction {
                Either::Offset(offset) => {
                    iterate::iterate::<S, Iteration>(simd, layout, states, layers, offset)
                }
                Either::Normalised(factor) => {
                    iterate::iterate::<S, Looped>(simd, layout, states, layers, factor)
                }
            }
        } else {
            iterate::iterate::<S, Iteration>(simd, layout, states, layers, correction);
        }
    }

    fn faults(&self, state: &[i8], all: bool) -> Faults {
        syndrome::faults::<S, Rest>(self.simd, self.layout, state, all)
    }

    fn pack(&self, state: &[i8], whole: bool, row: &mut [u8]) {
        extract::pack::<S, Rest>(self.simd, self.layout, state, whole, row);
    }

    fn resting(&self, column: usize) -> Resting {
        let edge = self.layout.resting(column);
        Resting { offset: self.layout.slot_offset(edge.target, S::LANES), shift: edge.shift.into() }
    }
}
