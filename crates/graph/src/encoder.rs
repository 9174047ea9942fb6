//! A systematic encoder for any H, by elimination over GF(2).

use crate::{GraphError, ParityCheck, require};

/// The most entries that are eliminated densely: 64 MiB of them.
const MAX_DENSE_BITS: usize = 1 << 29;

/// One parity bit, and the earlier bits whose sum it is.
#[derive(Clone, Debug)]
enum Equation {
    Sparse(Vec<usize>),
    Dense(Vec<u64>),
}

/// Columns become parity bits from the last backwards, each if it is independent of those already
/// chosen. So the information bits come first wherever they can, and dependent rows drop out.
#[derive(Clone, Debug)]
pub struct SystematicEncoder {
    n: usize,
    information: Vec<usize>,
    /// From the last parity bit to the first.
    equations: Vec<(usize, Equation)>,
}

/// The part of H that is eliminated densely: the first `width` columns of some rows.
struct Rest<'a> {
    rows: Vec<&'a Vec<usize>>,
    width: usize,
}

impl SystematicEncoder {
    /// Eliminates H. It fails only if more than 2^29 entries are left after any triangular end.
    pub fn new(matrix: &ParityCheck) -> Result<Self, GraphError> {
        let (mut encoder, rest) = Self::of_triangular_end(matrix)?;
        encoder.eliminate(&rest.rows, rest.width);
        encoder.information.reverse();
        Ok(encoder)
    }

    /// Whether [`new`](Self::new) would succeed, without its work.
    pub fn is_within_limit(matrix: &ParityCheck) -> bool {
        Self::of_triangular_end(matrix).is_ok()
    }

    /// The equations of the last columns, and what is left to eliminate.
    fn of_triangular_end(matrix: &ParityCheck) -> Result<(Self, Rest<'_>), GraphError> {
        let mut encoder = Self { n: matrix.n(), information: Vec::new(), equations: Vec::new() };
        let mut used = vec![false; matrix.m()];
        // A triangular end, such as the staircase of DVB-S2, needs no row operations.
        let mut width = matrix.n();
        while let Some(column) = width.checked_sub(1) {
            let mut unused = matrix.columns()[column].iter().filter(|&&row| !used[row]);
            match (unused.next(), unused.next()) {
                (None, _) => encoder.information.push(column),
                (Some(&row), None) => {
                    used[row] = true;
                    encoder.equations.push((column, Equation::Sparse(matrix.rows()[row].clone())));
                }
                _ => break,
            }
            width = column;
        }
        let rest: Vec<_> =
            matrix.rows().iter().zip(used).filter(|(_, used)| !used).map(|(row, _)| row).collect();
        require(rest.len().saturating_mul(width) <= MAX_DENSE_BITS, || {
            format!(
                "eliminating {} rows of {width} columns is beyond the limit of {MAX_DENSE_BITS} entries",
                rest.len()
            )
        })?;
        Ok((encoder, Rest { rows: rest, width }))
    }

    fn eliminate(&mut self, rows: &[&Vec<usize>], width: usize) {
        let highest_one = |words: &[u64]| {
            words.iter().rposition(|&word| word != 0).map(|at| 64 * at + words[at].ilog2() as usize)
        };
        let mut pivots: Vec<Option<Vec<u64>>> = vec![None; width];
        for row in rows {
            let mut words = vec![0; width.div_ceil(64)];
            row.iter().for_each(|column| words[column / 64] |= 1 << (column % 64));
            while let Some(column) = highest_one(&words) {
                words.truncate(column / 64 + 1);
                let Some(pivot) = &pivots[column] else {
                    pivots[column] = Some(words);
                    break;
                };
                words.iter_mut().zip(pivot).for_each(|(word, other)| *word ^= other);
            }
        }
        for (column, pivot) in pivots.into_iter().enumerate().rev() {
            match pivot {
                Some(words) => self.equations.push((column, Equation::Dense(words))),
                None => self.information.push(column),
            }
        }
    }

    /// The rank of H.
    pub fn rank(&self) -> usize {
        self.equations.len()
    }

    /// Where a codeword has its n - rank information bits, in rising order.
    pub fn information_positions(&self) -> &[usize] {
        &self.information
    }

    /// The codeword that has `payload` at the information positions.
    pub fn encode(&self, payload: &[bool]) -> Result<Vec<bool>, GraphError> {
        let k = self.information.len();
        require(payload.len() == k, || {
            format!("expected a payload of {k} bits, got {}", payload.len())
        })?;
        let mut words = vec![0u64; self.n.div_ceil(64)];
        let bit = |words: &[u64], column: usize| words[column / 64] >> (column % 64) & 1;
        for (column, &value) in self.information.iter().zip(payload) {
            words[column / 64] |= u64::from(value) << (column % 64);
        }
        for (column, equation) in self.equations.iter().rev() {
            let sum = match equation {
                Equation::Sparse(row) => row.iter().fold(0, |sum, &other| sum ^ bit(&words, other)),
                Equation::Dense(row) => {
                    row.iter().zip(&words).fold(0, |sum, (mask, word)| sum ^ mask & word)
                }
            };
            words[column / 64] |= u64::from(sum.count_ones() % 2) << (column % 64);
        }
        Ok((0..self.n).map(|column| bit(&words, column) == 1).collect())
    }
}
