//! A sparse parity-check matrix, which is also its Tanner graph.

use std::collections::BTreeMap;

use wifi_ldpc::{Code, LiftedMatrix};

use crate::{BaseMatrix, GraphError, base_matrix, require};

/// The most rows, and the most columns: four times DVB-S2's 64,800.
pub const MAX_SIDE: usize = 1 << 18;
/// The most ones.
pub const MAX_EDGES: usize = 1 << 22;

/// H. Each column is a variable node, each row a check node and each 1 an edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParityCheck {
    rows: Vec<Vec<usize>>,
    columns: Vec<Vec<usize>>,
    base: Option<BaseMatrix>,
}

/// Fails if a matrix of `n` columns, `m` rows and `edges` ones is beyond the limits.
pub fn check_size(n: usize, m: usize, edges: usize) -> Result<(), GraphError> {
    require((1..=MAX_SIDE).contains(&n) && (1..=MAX_SIDE).contains(&m), || {
        format!(
            "a matrix of {m} rows and {n} columns is outside the limit of 1 to {MAX_SIDE} of each"
        )
    })?;
    require(edges <= MAX_EDGES, || {
        format!("a matrix with {edges} ones is beyond the limit of {MAX_EDGES}")
    })
}

impl ParityCheck {
    /// The matrix with `n` columns whose rows have their ones at these positions.
    pub fn from_rows(n: usize, mut rows: Vec<Vec<usize>>) -> Result<Self, GraphError> {
        check_size(n, rows.len(), rows.iter().map(Vec::len).sum())?;
        let mut columns = vec![Vec::new(); n];
        for (index, row) in rows.iter_mut().enumerate() {
            row.sort_unstable();
            let valid = row.last().is_none_or(|&last| last < n)
                && row.windows(2).all(|pair| pair[0] != pair[1]);
            require(valid, || {
                format!("row {} names a column twice, or one beyond {n}", index + 1)
            })?;
            row.iter().for_each(|&column| columns[column].push(index));
        }
        Ok(Self { rows, columns, base: None })
    }

    /// The expansion of a base matrix.
    pub fn lift(base: BaseMatrix) -> Result<Self, GraphError> {
        let lifted = base.lifted()?;
        let blocks = base.shifts.iter().filter(|&&shift| shift >= 0).count();
        check_size(lifted.column_count(), lifted.row_count(), blocks * base.z)?;
        let matrix =
            Self::from_rows(lifted.column_count(), lifted.rows().map(Iterator::collect).collect())?;
        Ok(Self { base: Some(base), ..matrix })
    }

    /// The H of a Wi-Fi code.
    pub fn of(code: Code) -> Result<Self, GraphError> {
        Self::lift(LiftedMatrix::of(code).into())
    }

    /// Columns, or bits.
    pub fn n(&self) -> usize {
        self.columns.len()
    }

    /// Rows, or checks. Some may depend on the others.
    pub fn m(&self) -> usize {
        self.rows.len()
    }

    /// Ones, or edges.
    pub fn edges(&self) -> usize {
        self.rows.iter().map(Vec::len).sum()
    }

    /// The bits of each check, in rising order.
    pub fn rows(&self) -> &[Vec<usize>] {
        &self.rows
    }

    /// The checks of each bit, in rising order.
    pub fn columns(&self) -> &[Vec<usize>] {
        &self.columns
    }

    /// The base matrix, if it was made from one.
    pub fn base(&self) -> Option<&BaseMatrix> {
        self.base.as_ref()
    }

    /// Its own base matrix, or else one that expands to it, as for a matrix from an alist.
    pub fn find_base(&self) -> Option<BaseMatrix> {
        self.base.clone().or_else(|| base_matrix::find(&self.rows, self.n()))
    }

    /// How many columns have each weight.
    pub fn column_degrees(&self) -> BTreeMap<usize, usize> {
        histogram(&self.columns)
    }

    /// How many rows have each weight.
    pub fn row_degrees(&self) -> BTreeMap<usize, usize> {
        histogram(&self.rows)
    }

    /// Whether all columns have one weight, and all rows have one weight.
    pub fn is_regular(&self) -> bool {
        self.column_degrees().len() == 1 && self.row_degrees().len() == 1
    }

    /// How many checks a word fails. Bits past its end count as zeros.
    pub fn unsatisfied_checks(&self, word: &[bool]) -> usize {
        self.rows
            .iter()
            .filter(|row| row.iter().fold(false, |sum, &bit| sum ^ (word.get(bit) == Some(&true))))
            .count()
    }
}

fn histogram(lists: &[Vec<usize>]) -> BTreeMap<usize, usize> {
    let mut counts = BTreeMap::new();
    lists.iter().for_each(|list| *counts.entry(list.len()).or_default() += 1);
    counts
}
