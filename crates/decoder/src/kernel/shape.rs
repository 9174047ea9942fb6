//! How much of its code a step knows when it is compiled. The more it knows, the faster it runs,
//! and the longer it takes to build.
//!
//! | Shape | Known | For |
//! |---|---|---|
//! | [`Unrolled`] | Every offset and rotation | The default rule with SIMD |
//! | [`OfDegree`] | A layer's number of edges | The table-driven kernel |
//! | [`Looped`] | Nothing | The other rule, plain Rust, and builds that do not unroll |

use core::marker::PhantomData;

use wifi_ldpc_bits::UNROLLED;
use wifi_ldpc_tables::codes::StaticCode;
use wifi_ldpc_tables::{COLUMNS, MAX_LAYERS};

use super::layout::{Edge, Layout};

/// What the check rule knows of a layer.
pub(crate) trait Degree {
    /// Its number of edges, or 0 for a loop.
    const DEGREE: usize;
}

/// What a step knows of one of the 12 codes. Each constant bounds a `repeat!`, and 0 asks for a loop.
pub(crate) trait Shape: Degree + 'static {
    const Z: usize = 0;
    const LAYERS: usize = 0;
    const COLUMNS: usize = 0;

    /// The same shape, narrowed to one layer.
    type Layer<const LAYER: usize>: Shape;

    /// The layout: a constant, if the shape has one.
    #[inline(always)]
    fn layout(given: &Layout) -> &Layout {
        given
    }

    /// The number of a layer's first edge, and its edges.
    #[inline(always)]
    fn edges(layout: &Layout, layer: usize) -> (usize, &[Edge]) {
        layout.layer(layer)
    }
}

/// One code, and of that perhaps one layer.
#[cfg_attr(not(any(x86_simd, neon_simd)), allow(dead_code))]
pub(crate) struct Unrolled<C, const LAYER: usize = 0>(PhantomData<fn() -> C>);

/// A layout that is known at compile time.
pub(crate) trait StaticLayout: 'static {
    const LAYOUT: &'static Layout;
}

impl<C: StaticCode> StaticLayout for C {
    const LAYOUT: &'static Layout = &Layout::new(C::CODE);
}

/// A code's [`halfway`](Layout::halfway) layout.
pub(crate) struct Halfway<C>(PhantomData<C>);

impl<C: StaticCode> StaticLayout for Halfway<C> {
    const LAYOUT: &'static Layout = &Layout::new(C::CODE).halfway();
}

impl<C: StaticLayout, const LAYER: usize> Degree for Unrolled<C, LAYER> {
    const DEGREE: usize = C::LAYOUT.degree(LAYER);
}

impl<C: StaticLayout, const LAYER: usize> Shape for Unrolled<C, LAYER> {
    const Z: usize = C::LAYOUT.z;
    const LAYERS: usize = C::LAYOUT.layers;
    const COLUMNS: usize = COLUMNS;

    type Layer<const OTHER: usize> = Unrolled<C, OTHER>;

    #[inline(always)]
    fn layout(_: &Layout) -> &Layout {
        C::LAYOUT
    }

    #[inline(always)]
    fn edges(_: &Layout, _: usize) -> (usize, &[Edge]) {
        const { C::LAYOUT.layer(LAYER) }
    }
}

/// Any layer that has `DEGREE` edges.
pub(crate) struct OfDegree<const DEGREE: usize>;

/// One small copy of the code serves every layer of every code.
pub(crate) type Looped = OfDegree<0>;

impl<const DEGREE: usize> Degree for OfDegree<DEGREE> {
    const DEGREE: usize = DEGREE;
}

impl Shape for Looped {
    type Layer<const LAYER: usize> = Self;
}

/// Work that is done on each layer in turn.
pub(super) trait LayerStep {
    /// Does it on one layer, of the shape `G`, and tells whether to go on.
    fn run<G: Shape>(&mut self, layout: &Layout, layer: usize) -> bool;
}

/// Runs `step` on each layer until it says to stop, and tells whether it went through them all.
#[inline(always)]
pub(super) fn for_each_layer<G: Shape>(layout: &Layout, step: &mut impl LayerStep) -> bool {
    macro_rules! each_layer_of_the_code {
        ($($layer:literal)+) => {{
            const { assert!([$($layer),+].len() == MAX_LAYERS) };
            $(if const { $layer < G::LAYERS } && !step.run::<G::Layer<$layer>>(layout, $layer) {
                return false;
            })+
        }};
    }

    if const { UNROLLED && G::LAYERS > 0 } {
        each_layer_of_the_code!(0 1 2 3 4 5 6 7 8 9 10 11);
    } else {
        for layer in 0..layout.layers {
            if !step.run::<Looped>(layout, layer) {
                return false;
            }
        }
    }
    true
}
