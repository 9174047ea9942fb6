//! A point's results, as they are saved, resumed and merged.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::{Counts, Limits, Setup, SimError, invalid};

/// The version of the JSON that this release writes.
pub const RECORD_VERSION: u32 = 1;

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
    type Err = SimError;

    /// Reads `I/N`. Shard 0 is shard N, so that a scheduler may count from 0 or from 1.
    fn from_str(text: &str) -> Result<Self, SimError> {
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

/// One point of one curve. docs/simulation.md describes its JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    version: u32,
    /// The point.
    pub ebn0_db: f64,
    /// The point as a crossover probability, on the binary symmetric channel.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub crossover: Option<f64>,
    /// What was counted.
    #[serde(flatten)]
    pub counts: Counts,
    /// Time on the clock.
    pub seconds: f64,
    /// Time in the decoder, over all threads.
    pub decode_seconds: f64,
    /// The frames of which these are the first. `None` is a merge of shards that stopped unevenly.
    pub shard: Option<Shard>,
    /// The curve.
    pub setup: Setup,
}

/// A record with the figures that follow from it, which are written and not read back.
#[derive(Serialize)]
struct WithFigures<'a> {
    #[serde(flatten)]
    record: &'a Record,
    fer: f64,
    fer_low: f64,
    fer_high: f64,
    ber: f64,
    mean_iterations: f64,
    decode_mbps: f64,
}

impl Record {
    pub(crate) fn new(setup: Setup, ebn0_db: f64, crossover: Option<f64>, shard: Shard) -> Self {
        Self {
            version: RECORD_VERSION,
            ebn0_db,
            crossover,
            counts: Counts::default(),
            seconds: 0.0,
            decode_seconds: 0.0,
            shard: Some(shard),
            setup,
        }
    }

    /// Whether the two are of the same curve and the same point.
    pub fn same_point(&self, other: &Self) -> bool {
        self.setup == other.setup && (self.ebn0_db - other.ebn0_db).abs() < 5e-7
    }

    /// Information Mbit/s through one thread's decoder.
    pub fn decode_mbps(&self) -> f64 {
        if self.decode_seconds > 0.0 {
            self.counts.bits as f64 / self.decode_seconds / 1e6
        } else {
            0.0
        }
    }

    /// Adds the counts and the times of other frames of this point.
    pub fn add(&mut self, other: &Self) {
        self.counts += other.counts;
        self.seconds += other.seconds;
        self.decode_seconds += other.decode_seconds;
    }

    /// One line of JSON, without its end.
    pub fn to_json(&self) -> String {
        let (counts, (fer_low, fer_high)) = (self.counts, self.counts.fer_interval());
        let (fer, ber, mean_iterations) = (counts.fer(), counts.ber(), counts.mean_iterations());
        let figures = WithFigures {
            record: self,
            fer,
            fer_low,
            fer_high,
            ber,
            mean_iterations,
            decode_mbps: self.decode_mbps(),
        };
        serde_json::to_string(&figures).unwrap_or_default()
    }

    /// Reads any number of records, one after another.
    pub fn read_all(text: &str) -> Result<Vec<Self>, SimError> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let unreadable = |error: serde_json::Error| {
            SimError::Invalid(format!("these are not results of simulate --json: {error}"))
        };
        for header in serde_json::Deserializer::from_str(text).into_iter::<Versioned>() {
            let version = header.map_err(unreadable)?.version;
            if version != RECORD_VERSION {
                return invalid(format!(
                    "these results have version {version}, and this release reads version {RECORD_VERSION}"
                ));
            }
        }
        let records: Vec<Self> = serde_json::Deserializer::from_str(text)
            .into_iter()
            .collect::<Result<_, _>>()
            .map_err(unreadable)?;
        let possible = |Counts { frames, frame_errors, bit_errors, bits, .. }| {
            frame_errors <= frames && bit_errors <= bits && frames < 1 << 62
        };
        match records.iter().find(|record| !possible(record.counts) || record.ebn0_db.abs() > 100.0)
        {
            Some(record) => invalid(format!("the results at {} dB are impossible", record.ebn0_db)),
            None => Ok(records),
        }
    }

    /// Adds up the shards of each point. Frames that would count twice are an error.
    pub fn merge(records: &[Self]) -> Result<Vec<Self>, SimError> {
        let mut points: Vec<Vec<&Self>> = Vec::new();
        for record in records {
            match points.iter_mut().find(|parts| parts[0].same_point(record)) {
                Some(parts) => parts.push(record),
                None => points.push(vec![record]),
            }
        }
        points.into_iter().map(|parts| Self::merge_point(&parts)).collect()
    }

    fn merge_point(parts: &[&Self]) -> Result<Self, SimError> {
        let mut total = parts[0].clone();
        if parts.len() == 1 {
            return Ok(total);
        }
        let count = total.shard.map_or(0, |shard| shard.count);
        let numbers: std::collections::BTreeSet<u32> = parts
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
