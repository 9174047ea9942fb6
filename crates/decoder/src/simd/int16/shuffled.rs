//! Interleaving and transposing by the shuffles that every SIMD back end has. They work within each
//! *part* of 16 bytes, which holds 8 lanes.

use super::Int16;

/// For each byte of a part, the byte that it is taken from, or [`NONE`].
pub(super) type Pattern = [u8; 16];

/// It gives zero.
const NONE: u8 = 0x80;

/// It copies the low 16 bits of each 32 to the high ones.
pub(super) const LOW_HALVES_TWICE: Pattern = [0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13];

pub(super) trait Shuffles: Int16 {
    /// In each part, the lanes of `a` and then those of `b`, saturated to bytes.
    fn narrow(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shuffle(self, bytes: Self::Vector, pattern: &Pattern) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// In each part, the first two pairs of lanes of `a` and of `b`, in turn.
    fn zip_low_pairs(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The same with the last two.
    fn zip_high_pairs(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Writes one part to the first 16 bytes of `target`.
    fn store_part(self, bytes: Self::Vector, part: usize, target: &mut [i8]);
}

/// [`Int16::transpose_pairs`], as two rounds of zipping.
#[inline(always)]
pub(super) fn transpose_pairs<S: Shuffles>(simd: S, mut vectors: [S::Vector; 4]) -> [S::Vector; 4] {
    for _ in 0..2 {
        let [a, b, c, d] = vectors;
        vectors = [
            simd.zip_low_pairs(a, c),
            simd.zip_high_pairs(a, c),
            simd.zip_low_pairs(b, d),
            simd.zip_high_pairs(b, d),
        ];
    }
    vectors
}

/// [`Int16::store_interleaved`]. The vectors are narrowed in pairs, and each 16 bytes of the output
/// then take some from each pair.
#[inline(always)]
pub(super) fn store_interleaved<S: Shuffles, const N: usize>(
    simd: S,
    vectors: [S::Vector; N],
    target: &mut [i8],
) {
    let patterns = const { &patterns(N) };
    let pairs = N.div_ceil(2);
    let mut outputs = [simd.splat(0); 3];
    for pair in 0..pairs {
        let bytes = simd.narrow(vectors[2 * pair], vectors[(2 * pair + 1).min(N - 1)]);
        for output in 0..pairs {
            outputs[output] =
                simd.or(outputs[output], simd.shuffle(bytes, &patterns[pair][output]));
        }
    }
    // With an odd N, a part's last store is half empty, and the next part's first overwrites that.
    for part in 0..S::LANES / 8 {
        for (output, bytes) in outputs[..pairs].iter().enumerate() {
            simd.store_part(*bytes, part, &mut target[8 * N * part + 16 * output..]);
        }
    }
}

/// By pair of vectors, and by 16 bytes of the output.
const fn patterns(vectors: usize) -> [[Pattern; 3]; 3] {
    let mut patterns = [[[NONE; 16]; 3]; 3];
    let mut byte = 0;
    while byte < 8 * vectors {
        let (lane, vector) = (byte / vectors, byte % vectors);
        patterns[vector / 2][byte / 16][byte % 16] = (vector % 2 * 8 + lane) as u8;
        byte += 1;
    }
    patterns
}
