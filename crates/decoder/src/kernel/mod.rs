//! Layered min-sum, written once over [`Simd`]. docs/fixed-point.md specifies its arithmetic.

/// Calls `$step::<S, Shape>(simd, layout, layer, ..)` for each layer, until one returns false.
/// Through `Simd::run`, each layer is optimised as a function of its own, which keeps the build
/// time linear. Through `inline`, values stay in registers from one layer to the next.
macro_rules! all_layers {
    ($through:path, $step:ident::<$S:ty, $G:ty>($simd:ident, $layout:ident, $($argument:ident),+)) => {
        all_layers!(@each $through, $step, $S, $G, $simd, $layout, ($($argument),+), 0 1 2 3 4 5 6 7 8 9 10 11)
    };
    (@each $through:path, $step:ident, $S:ty, $G:ty, $simd:ident, $layout:ident, $arguments:tt, $($layer:literal)+) => {
        if const { wifi_ldpc_bits::UNROLLED && <$G>::LAYERS > 0 } {
            true $(&& if const { $layer < <$G>::LAYERS } {
                $through($simd, #[inline(always)] || {
                    all_layers!(@call $step, $S, <$G as Shape>::Layer<$layer>, $simd, $layout, $layer, $arguments)
                })
            } else {
                true
            })+
        } else {
            let mut layer = 0;
            while layer < $layout.layers && all_layers!(@call $step, $S, super::Looped, $simd, $layout, layer, $arguments) {
                layer += 1;
            }
            layer == $layout.layers
        }
    };
    (@call $step:ident, $S:ty, $G:ty, $simd:ident, $layout:ident, $layer:expr, ($($argument:ident),+)) => {
        $step::<$S, $G>($simd, <$G>::layout($layout), <$G>::layer($layer), $($argument),+)
    };
}

mod checks;
pub(crate) mod extract;
pub(crate) mod iterate;
pub(crate) mod layout;
pub(crate) mod load;
mod rotation;
pub(crate) mod rule;
pub(crate) mod syndrome;

use core::marker::PhantomData;

use wifi_ldpc_tables::COLUMNS;
use wifi_ldpc_tables::codes::StaticCode;

use layout::Layout;

/// A codeword's hard decisions, packed LSB first.
pub(crate) type PackedWord = [u8; wifi_ldpc_tables::MAX_N / 8];

/// A codeword on its way through the iterations.
#[derive(Default)]
pub(crate) struct State<'a> {
    pub(crate) memory: &'a mut [i8],
    /// Whether this is its first iteration, which reads zeros in place of the stale messages.
    pub(crate) fresh: bool,
}

/// One back end's compiled steps for one code. A `state` is one codeword's working memory.
#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    pub(crate) layout: &'static Layout,
    pub(crate) lanes: usize,
    pub(crate) load: fn(&Layout, state: &mut [i8], llrs: &[i8]),
    pub(crate) load_marked: fn(&Layout, state: &mut [i8], llrs: &[i8]) -> u32,
    pub(crate) iterate_offset: fn(&Layout, states: &mut [State<'_>], offset: u8),
    pub(crate) iterate_normalised: fn(&Layout, states: &mut [State<'_>], sixteenths: u8),
    pub(crate) faults: fn(&Layout, state: &[i8], all: bool) -> syndrome::Faults,
    pub(crate) extract: fn(&Layout, state: &[i8], whole: bool, bits: &mut PackedWord),
}

/// How a step learns its code: as constants in unrolled code, or from a table in loops.
/// The constants bound the unrolling, and 0 asks for a loop.
pub(crate) trait Shape {
    const Z: usize;
    const LAYERS: usize;
    const DEGREE: usize;
    const COLUMNS: usize;

    /// The same shape, narrowed to one layer.
    type Layer<const LAYER: usize>: Shape;

    fn layout(given: &Layout) -> &Layout;
    fn layer(given: usize) -> usize;
}

/// Every offset and rotation is a constant in the code.
pub(crate) struct Unrolled<C, const LAYER: usize = 0>(PhantomData<C>);

impl<C: StaticCode, const LAYER: usize> Unrolled<C, LAYER> {
    pub(crate) const LAYOUT: &'static Layout = &Layout::new(C::CODE);
}

impl<C: StaticCode, const LAYER: usize> Shape for Unrolled<C, LAYER> {
    const Z: usize = Self::LAYOUT.z;
    const LAYERS: usize = Self::LAYOUT.layers;
    const DEGREE: usize = Self::LAYOUT.degree(LAYER);
    const COLUMNS: usize = COLUMNS;

    type Layer<const OTHER: usize> = Unrolled<C, OTHER>;

    #[inline(always)]
    fn layer(_: usize) -> usize {
        LAYER
    }

    #[inline(always)]
    fn layout(_: &Layout) -> &Layout {
        Self::LAYOUT
    }
}

/// One small copy of the code serves all 12 codes.
pub(crate) struct Looped;

impl Shape for Looped {
    const Z: usize = 0;
    const LAYERS: usize = 0;
    const DEGREE: usize = 0;
    const COLUMNS: usize = 0;

    type Layer<const LAYER: usize> = Self;

    #[inline(always)]
    fn layer(given: usize) -> usize {
        given
    }

    #[inline(always)]
    fn layout(given: &Layout) -> &Layout {
        given
    }
}
