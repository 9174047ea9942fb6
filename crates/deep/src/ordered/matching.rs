//! Finds the sets of up to four keys that have a given sum, by meeting in the middle.
//!
//! A *half* is a set of up to two keys. Each half goes into a hash table under its sum, and looks
//! there for the halves that supply the rest. So n halves try n²/2 sets in n steps.

const MAX_HALVES: usize = 2048;
/// Once it has found this many sets, it looks for no more.
const MAX_MATCHES: usize = 2048;
const BUCKET_BITS: u32 = 12;

/// Early keys belong to the bits that are likeliest to be wrong. So keys a < b make a half only
/// if (a + `PAIR_OFFSET`) b is less than this.
const PAIR_BOUND: usize = 1350;
const PAIR_OFFSET: usize = 8;

/// No key, or no half.
const NONE: u16 = u16::MAX;

#[derive(Clone, Copy)]
struct Half {
    members: [u16; 2],
    sum: u32,
    /// The half that went into the same bucket before it.
    previous: u16,
}

/// The hash table.
#[derive(Clone)]
pub(crate) struct Matcher {
    /// The last half that went into each bucket.
    buckets: [u16; 1 << BUCKET_BITS],
    halves: [Half; MAX_HALVES],
}

impl Matcher {
    pub(crate) const fn new() -> Self {
        Self { buckets: [0; _], halves: [Half { members: [0; 2], sum: 0, previous: 0 }; _] }
    }

    /// Calls `visit` with the positions of sets of `keys` whose XOR is `target`. A set may come
    /// more than once.
    pub(super) fn find(&mut self, keys: &[u32], target: u32, mut visit: impl FnMut(&[usize])) {
        self.buckets.fill(NONE);
        let key = |member: u16| keys.get(usize::from(member)).copied().unwrap_or(0);
        let mut matches = 0;
        for (index, members) in halves(keys.len()).take(MAX_HALVES).enumerate() {
            let sum = key(members[0]) ^ key(members[1]);
            self.halves[index] = Half { members, sum, previous: self.buckets[bucket(sum)] };
            self.buckets[bucket(sum)] = index as u16;

            let wanted = sum ^ target;
            let mut next = self.buckets[bucket(wanted)];
            while let Some(other) = self.halves.get(usize::from(next)) {
                if other.sum == wanted {
                    visit_union(members, other.members, &mut visit);
                    matches += 1;
                }
                next = other.previous;
            }
            if matches >= MAX_MATCHES {
                return;
            }
        }
    }
}

/// The empty half, each key alone, and then the likeliest pairs.
fn halves(keys: usize) -> impl Iterator<Item = [u16; 2]> {
    let singles = (0..keys).map(|only| [only as u16, NONE]);
    let pairs = (0..keys.min(PAIR_BOUND.isqrt())).flat_map(move |first| {
        let end = keys.min(PAIR_BOUND / (first + PAIR_OFFSET));
        (first + 1..end).map(move |second| [first as u16, second as u16])
    });
    core::iter::once([NONE; 2]).chain(singles).chain(pairs)
}

/// Fibonacci hashing.
fn bucket(sum: u32) -> usize {
    (sum.wrapping_mul(0x9e37_79b9) >> (u32::BITS - BUCKET_BITS)) as usize
}

/// Halves that share a key are passed over: without that key they make a smaller set, which has
/// its own turn.
fn visit_union(one: [u16; 2], other: [u16; 2], visit: &mut impl FnMut(&[usize])) {
    let mut set = [0; 4];
    let mut size = 0;
    for member in [one[0], one[1], other[0], other[1]] {
        if member == NONE {
            continue;
        }
        if set[..size].contains(&usize::from(member)) {
            return;
        }
        set[size] = usize::from(member);
        size += 1;
    }
    visit(&set[..size]);
}

#[cfg(test)]
mod tests {
    extern crate std;
    use std::collections::BTreeSet;

    use super::*;
    use crate::ordered::MAX_DOUBTED;

    #[test]
    fn it_finds_the_sets_that_brute_force_does() {
        let keys: [u32; 16] = core::array::from_fn(|position| (position as u32 + 3).pow(5) % 61);
        for target in 0..64 {
            let mut found = BTreeSet::new();
            Matcher::new().find(&keys, target, |set| {
                found.insert(set.iter().map(|position| 1 << position).sum::<u16>());
            });
            let sum = |set: u16| {
                let positions = (0..keys.len()).filter(|position| set >> position & 1 == 1);
                positions.fold(0, |sum, position| sum ^ keys[position])
            };
            let small_sets = (0..=u16::MAX).filter(|set| set.count_ones() <= 4);
            let expected: BTreeSet<_> = small_sets.filter(|&set| sum(set) == target).collect();
            assert!(!expected.is_empty());
            assert_eq!(found, expected);
        }
    }

    #[test]
    fn every_half_has_room() {
        assert!(halves(MAX_DOUBTED).count() <= MAX_HALVES);
    }
}
