//! What a receiver takes in.

use core::ops::Range;

/// A constellation point: I, then Q.
pub type Point = [f32; 2];

/// Equalised points.
///
/// References to slices, arrays and vectors of [`Point`] convert into it. With the feature
/// `num-complex`, so do those of `num_complex::Complex32`. Nothing is copied.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Points<'a> {
    /// Scaled so that the constellation has a mean power of 1.
    Float(&'a [Point]),
    /// The same, multiplied by `scale`.
    Fixed {
        /// I and Q of each point.
        points: &'a [[i16; 2]],
        /// The integer that stands for an amplitude of 1, such as 4096. It need not be whole.
        scale: f32,
    },
}

impl Points<'_> {
    /// The number of points.
    pub const fn len(&self) -> usize {
        match self {
            Self::Float(points) => points.len(),
            Self::Fixed { points, .. } => points.len(),
        }
    }

    /// Whether there are none.
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A part of the points, or `None` if `range` is out of bounds.
    pub fn get(self, range: Range<usize>) -> Option<Self> {
        Some(match self {
            Self::Float(points) => Self::Float(points.get(range)?),
            Self::Fixed { points, scale } => Self::Fixed { points: points.get(range)?, scale },
        })
    }

    /// The value that stands for an amplitude of 1.
    pub(crate) const fn scale(&self) -> f32 {
        match self {
            Self::Float(_) => 1.0,
            Self::Fixed { scale, .. } => *scale,
        }
    }
}

/// Converts from the containers of `$item`, given how a slice of it is a slice of [`Point`].
macro_rules! conversions {
    ($item:ty, $as_points:path) => {
        impl<'a> From<&'a [$item]> for Points<'a> {
            fn from(points: &'a [$item]) -> Self {
                Self::Float($as_points(points))
            }
        }

        impl<'a, const N: usize> From<&'a [$item; N]> for Points<'a> {
            fn from(points: &'a [$item; N]) -> Self {
                points.as_slice().into()
            }
        }

        #[cfg(feature = "alloc")]
        impl<'a> From<&'a alloc::vec::Vec<$item>> for Points<'a> {
            fn from(points: &'a alloc::vec::Vec<$item>) -> Self {
                points.as_slice().into()
            }
        }
    };
}

conversions!(Point, core::convert::identity);
#[cfg(feature = "num-complex")]
conversions!(num_complex::Complex32, bytemuck::must_cast_slice);
