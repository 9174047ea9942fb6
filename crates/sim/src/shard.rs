//! Splitting a run into shards, and adding them up again.

use std::collections::{BTreeMap, BTreeSet};
use std::{fmt, str::FromStr};

use crate::{Limits, Record, SpecError, invalid};

/// Every `count`-th frame of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// From 1 to `count`.
    number: u32,
    count: u32,
}

wifi_ldpc_spec::serde_as_text!(Shard);

impl Shard {
    /// All the frames.
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    pub(crate) fn frame(self, index: u64) -> u64 {
        index.wrapping_mul(self.count.into()).wrapping_add(u64::from(self.number) - 1)
    }

    /// This shard's part of a whole run's limits.
    pub fn share(self, limits: Limits) -> Limits {
        let frames =
            limits.frames.saturating_sub(u64::from(self.number) - 1).div_ceil(self.count.into());
        Limits { frames, frame_errors: limits.frame_errors.div_ceil(self.count.into()) }
    }
}

impl FromStr for Shard {
    type Err = SpecError;

    /// Reads `I/N`. Shard 0 is shard N, so that a scheduler may count from 0 or from 1.
    fn from_str(text: &str) -> Result<Self, SpecError> {
        match text
            .split_once('/')
            .map(|(number, count)| (number.parse::<u32>(), count.parse::<u32>()))
        {
            Some((Ok(number), Ok(count @ 1..))) if number <= count => {
                Ok(Self { number: if number == 0 { count } else { number }, count })
            }
            _ => invalid("a shard is I/N, with I from 1 to N or from 0 to N - 1"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

/// The shards of a split that a merge lacks. It prints as "shards 2, 4 of 5 are missing".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingShards {
    present: BTreeSet<u32>,
    count: u32,
}

impl fmt::Display for MissingShards {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_NAMED: usize = 8;
        let count = self.count;
        let missing = (1..=count).filter(|number| !self.present.contains(number));
        let named: Vec<String> = missing.take(MOST_NAMED).map(|at| at.to_string()).collect();
        let list = named.join(", ");
        match count as usize - self.present.len() {
            1 => write!(f, "shard {list} of {count} is missing"),
            ..=MOST_NAMED => write!(f, "shards {list} of {count} are missing"),
            all => write!(f, "{all} shards of {count} are missing ({list}, ...)"),
        }
    }
}

impl Record {
    /// The records of each point, in the order in which the points first come.
    pub fn by_point(records: &[Self]) -> Vec<Vec<&Self>> {
        let mut points: Vec<Vec<&Self>> = Vec::new();
        // Indices into `points` by Eb/N0 in millionths of a dB, so that few are compared.
        let mut by_ebn0: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
        for record in records {
            let ebn0 = (record.ebn0_db * 1e6) as i64;
            let near = by_ebn0.range(ebn0.saturating_sub(1)..=ebn0.saturating_add(1));
            let candidates = near.flat_map(|(_, indices)| indices.iter().copied());
            match candidates.filter(|&index| points[index][0].same_point(record)).min() {
                Some(index) => points[index].push(record),
                None => {
                    by_ebn0.entry(ebn0).or_default().push(points.len());
                    points.push(vec![record]);
                }
            }
        }
        points
    }

    /// The shards that are not among the `parts` of one point, if there are any.
    pub fn missing_shards(parts: &[&Self]) -> Option<MissingShards> {
        let shards: Vec<Shard> = parts.iter().filter_map(|part| part.shard).collect();
        let count = shards.first()?.count;
        let of_this_split = shards.iter().filter(|shard| shard.count == count);
        let present: BTreeSet<u32> = of_this_split.map(|shard| shard.number).collect();
        (present.len() < count as usize).then_some(MissingShards { present, count })
    }

    /// Adds up the shards of each point.
    ///
    /// # Errors
    /// If any frames could count twice.
    pub fn merge(records: &[Self]) -> Result<Vec<Self>, SpecError> {
        Self::by_point(records).iter().map(|parts| Self::merge_point(parts)).collect()
    }

    fn merge_point(parts: &[&Self]) -> Result<Self, SpecError> {
        let mut total = parts[0].clone();
        if parts.len() == 1 {
            return Ok(total);
        }
        let count = total.shard.map_or(0, |shard| shard.count);
        let numbers: BTreeSet<u32> = parts
            .iter()
            .filter_map(|part| part.shard)
            .filter(|shard| shard.count == count)
            .map(|shard| shard.number)
            .collect();
        if numbers.len() < parts.len() {
            return invalid(format!(
                "the results at {} dB may overlap: give different shards of one split, all in one merge",
                total.ebn0_db
            ));
        }
        parts[1..].iter().for_each(|part| total.add(part));
        let all = Limits { frames: total.counts.frames, frame_errors: 0 };
        let is_even = parts.iter().all(|part| {
            part.shard.is_some_and(|shard| shard.share(all).frames == part.counts.frames)
        });
        total.shard = (parts.len() == count as usize && is_even).then_some(Shard::WHOLE);
        Ok(total)
    }
}
