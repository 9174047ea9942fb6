//! How much of its code a step knows when it is compiled. The more it knows, the faster it runs,
//! and the longer it takes to build.
//!
//! | Shape | Known | For |
//! |---|---|---|
//! | [`Unrolled`] | Every offset and rotation | The default rule on AVX2 and NEON |
//! | [`ByDegree`] | The degree of each layer | The other rule, and SSE4.1 |
//! | [`Looped`] | Nothing | The portable back end, and builds that do not unroll |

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
    /// Whether each layer goes to code that was compiled for its degree.
    const BY_DEGREE: bool = false;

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

/// The layout of a code, as a constant.
pub(crate) const fn layout_of<C: StaticCode>() -> &'static Layout {
    const { &Layout::new(C::CODE) }
}

impl<C: StaticCode, const LAYER: usize> Degree for Unrolled<C, LAYER> {
    const DEGREE: usize = layout_of::<C>().degree(LAYER);
}

impl<C: StaticCode, const LAYER: usize> Shape for Unrolled<C, LAYER> {
    const Z: usize = layout_of::<C>().z;
    const LAYERS: usize = layout_of::<C>().layers;
    const COLUMNS: usize = COLUMNS;

    type Layer<const OTHER: usize> = Unrolled<C, OTHER>;

    #[inline(always)]
    fn layout(_: &Layout) -> &Layout {
        const { layout_of::<C>() }
    }

    #[inline(always)]
    fn edges(_: &Layout, _: usize) -> (usize, &[Edge]) {
        const { layout_of::<C>().layer(LAYER) }
    }
}

/// Any layer that has `DEGREE` edges.
pub(crate) struct OfDegree<const DEGREE: usize>;

/// One small copy of the code serves every layer of every code.
pub(crate) type Looped = OfDegree<0>;

impl<const DEGREE: usize> Degree for OfDegree<DEGREE> {
    const DEGREE: usize = DEGREE;
}

impl<const DEGREE: usize> Shape for OfDegree<DEGREE> {
    type Layer<const LAYER: usize> = Self;

    #[inline(always)]
    fn edges(layout: &Layout, layer: usize) -> (usize, &[Edge]) {
        let (first, edges) = layout.layer(layer);
        debug_assert!(DEGREE == 0 || DEGREE == edges.len());
        (first, if DEGREE == 0 { edges } else { &edges[..DEGREE] })
    }
}

/// Any code, with one copy of a step for each degree.
#[cfg_attr(not(any(x86_simd, neon_simd)), allow(dead_code))]
pub(crate) struct ByDegree;

impl Degree for ByDegree {
    const DEGREE: usize = 0;
}

impl Shape for ByDegree {
    const BY_DEGREE: bool = true;

    type Layer<const LAYER: usize> = Looped;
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
    macro_rules! by_degree {
        ($layer:ident, $($degree:literal)+) => {
            match layout.degree($layer) {
                $($degree => step.run::<OfDegree<$degree>>(layout, $layer),)+
                _ => step.run::<Looped>(layout, $layer),
            }
        };
    }

    if const { UNROLLED && G::LAYERS > 0 } {
        each_layer_of_the_code!(0 1 2 3 4 5 6 7 8 9 10 11);
    } else {
        for layer in 0..layout.layers {
            let go_on = if const { UNROLLED && G::BY_DEGREE } {
                // These are all the degrees that the 12 codes have.
                by_degree!(layer, 7 8 11 14 15 19 20 21 22)
            } else {
                step.run::<Looped>(layout, layer)
            };
            if !go_on {
                return false;
            }
        }
    }
    true
}
