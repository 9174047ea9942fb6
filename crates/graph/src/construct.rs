//! One small constructor for each family of LDPC codes.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::matrix::check_size;
use crate::{BaseMatrix, GraphError, ParityCheck, require};

/// Each new edge searches the whole graph, so time grows with the square of this.
const MAX_GROWN_EDGES: usize = 1 << 16;

/// Pseudo-random: progressive edge growth. Each edge of each bit goes to a check as far from that
/// bit as any, then to one with the fewest edges, and then by lot.
pub fn progressive_edge_growth(
    n: usize,
    m: usize,
    column_weight: usize,
    seed: u64,
) -> Result<ParityCheck, GraphError> {
    check_size(n, m, 0)?;
    require((1..=m).contains(&column_weight), || {
        format!("the column weight must be from 1 to the {m} rows")
    })?;
    require(n.saturating_mul(column_weight) <= MAX_GROWN_EDGES && m <= n, || {
        format!("edge growth needs no more rows than columns, and at most {MAX_GROWN_EDGES} edges")
    })?;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let (mut rows, mut columns): (Vec<Vec<usize>>, _) = (vec![Vec::new(); m], vec![Vec::new(); n]);
    for bit in (0..n).flat_map(|bit| std::iter::repeat_n(bit, column_weight)) {
        let distances = check_distances(&rows, &columns, bit);
        let merit = |check: usize| (distances[check], std::cmp::Reverse(rows[check].len()));
        let best = (0..m).map(merit).max();
        let candidates: Vec<usize> = (0..m).filter(|&check| Some(merit(check)) == best).collect();
        let check = candidates[rng.random_range(0..candidates.len())];
        rows[check].push(bit);
        columns[bit].push(check);
    }
    ParityCheck::from_rows(n, rows)
}

/// How far each check is from `bit`, with `usize::MAX` for those that it cannot reach.
fn check_distances(rows: &[Vec<usize>], columns: &[Vec<usize>], bit: usize) -> Vec<usize> {
    let (mut distances, mut seen) = (vec![usize::MAX; rows.len()], vec![false; columns.len()]);
    let mut queue = std::collections::VecDeque::from([(bit, 0)]);
    while let Some((bit, distance)) = queue.pop_front() {
        for &check in &columns[bit] {
            if distances[check] == usize::MAX {
                distances[check] = distance;
                let unseen =
                    rows[check].iter().filter(|&&next| !std::mem::replace(&mut seen[next], true));
                queue.extend(unseen.map(|&next| (next, distance + 1)));
            }
        }
    }
    distances
}

/// Combinatorial: the array code whose block (i, j) is the shift i·j modulo a prime.
pub fn array_code(
    prime: usize,
    block_rows: usize,
    block_columns: usize,
) -> Result<ParityCheck, GraphError> {
    let (n, m) = (block_columns.saturating_mul(prime), block_rows.saturating_mul(prime));
    check_size(n, m, n.saturating_mul(block_rows))?;
    require(prime > 1 && (2..=prime.isqrt()).all(|factor| !prime.is_multiple_of(factor)), || {
        format!("{prime} is not a prime")
    })?;
    require(block_rows.max(block_columns) <= prime, || {
        format!("an array code has at most {prime} block rows and columns")
    })?;
    let shifts = (0..block_rows)
        .flat_map(|i| (0..block_columns).map(move |j| (i * j % prime) as i64))
        .collect();
    ParityCheck::lift(BaseMatrix {
        shifts,
        columns: block_columns,
        z: prime,
        transmitted: Vec::new(),
    })
}

/// Finite geometry: the lines of the plane EG(2, 2^s) that miss the origin, over its other points.
pub fn euclidean_geometry(s: u32) -> Result<ParityCheck, GraphError> {
    // The plane is the field GF(2^2s). These are its primitive polynomials, for s from 2.
    const POLYNOMIALS: [usize; 5] = [0x13, 0x43, 0x11d, 0x409, 0x1053];
    let polynomial = POLYNOMIALS
        .get(s.wrapping_sub(2) as usize)
        .ok_or(GraphError::Invalid("s must be from 2 to 6".into()))?;
    let n = (1 << (2 * s)) - 1;
    let times_alpha =
        |point: &usize| Some(if point << 1 > n { point << 1 ^ polynomial } else { point << 1 });
    let powers: Vec<usize> = std::iter::successors(Some(1), times_alpha).take(n).collect();
    let mut logarithms = vec![0; n + 1];
    powers.iter().enumerate().for_each(|(exponent, &point)| logarithms[point] = exponent);

    // One line is α + GF(2^s), and multiplying by α gives all the others.
    let subfield = powers.iter().copied().step_by((1 << s) + 1).chain([0]);
    let line: Vec<usize> = subfield.map(|scalar| logarithms[powers[1] ^ scalar]).collect();
    ParityCheck::from_rows(
        n,
        (0..n).map(|turn| line.iter().map(|point| (point + turn) % n).collect()).collect(),
    )
}
