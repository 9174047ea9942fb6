//! Where a check's inputs wait between the rule's two passes. Nothing here changes a result.
//!
//! A check has up to 22 inputs and as many magnitudes, and AVX2 has 16 registers. Left alone, the
//! compiler spills both to the stack. Two cheaper ways are taken instead, for the earliest edges:
//!
//! - An input is *parked* where its new message will go. That memory is in the cache already, and
//!   needs no stack.
//! - A magnitude is *dropped*, and worked out again from its input. That is one instruction, where a
//!   spill is a store and a load.

use super::rule::Edges;
use crate::simd::Simd;

/// A check's inputs and their magnitudes. It borrows its arrays, so that in looped code the
/// compiler can still keep the other fields out of memory.
pub(super) struct Inputs<'a, S: Simd, const CAPACITY: usize> {
    simd: S,
    values: &'a mut [S::Vector; CAPACITY],
    magnitudes: &'a mut [S::Vector; CAPACITY],
    /// The edges below this number are parked.
    parked: usize,
    /// The edges below this number have their magnitudes dropped.
    dropped: usize,
}

impl<'a, S: Simd, const CAPACITY: usize> Inputs<'a, S, CAPACITY> {
    /// For `degree` inputs, in `buffer` of any contents.
    #[inline(always)]
    pub(super) fn new(simd: S, degree: usize, buffer: &'a mut [[S::Vector; CAPACITY]; 2]) -> Self {
        let [values, magnitudes] = buffer;
        let (kept_values, kept_magnitudes) = S::kept_in_registers(degree);
        Self {
            simd,
            values,
            magnitudes,
            parked: degree.saturating_sub(kept_values),
            dropped: degree.saturating_sub(kept_magnitudes),
        }
    }

    /// Takes an input in the forward pass.
    #[inline(always)]
    pub(super) fn keep(&mut self, edges: &mut impl Edges<S>, edge: usize, input: S::Vector) {
        if edge < self.parked {
            edges.set_message(edge, input);
        }
        self.values[edge] = input;
        self.magnitudes[edge] = self.simd.abs(input);
    }

    /// Brings an input and its magnitude back for the backward pass.
    #[inline(always)]
    pub(super) fn recall(&mut self, edges: &impl Edges<S>, edge: usize) {
        if edge < self.parked {
            self.values[edge] = edges.reload_message(edge);
        } else if edge < self.dropped {
            // Otherwise the compiler would see that it has the magnitude already, and keep that.
            self.values[edge] = self.simd.settle(self.values[edge]);
        }
        if edge < self.dropped {
            self.magnitudes[edge] = self.simd.abs(self.values[edge]);
        }
    }

    #[inline(always)]
    pub(super) fn value(&self, edge: usize) -> S::Vector {
        self.values[edge]
    }

    #[inline(always)]
    pub(super) fn magnitude(&self, edge: usize) -> S::Vector {
        self.magnitudes[edge]
    }

    /// The lesser magnitude of the pair that ends with the edge `second`. Edge 0 is a pair by itself.
    #[inline(always)]
    pub(super) fn least_of_pair(&self, second: usize) -> S::Vector {
        if second == 0 {
            self.magnitudes[0]
        } else {
            self.simd.min_unsigned(self.magnitudes[second - 1], self.magnitudes[second])
        }
    }
}
