//! A point's results, as they are saved, resumed and merged.

use serde::{Deserialize, Serialize};

use crate::{Counts, Setup, Shard, SpecError, invalid};

/// The version of the JSON that this release writes.
pub const RECORD_VERSION: u32 = 1;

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
    pub fn read_all(text: &str) -> Result<Vec<Self>, SpecError> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let unreadable = |error: serde_json::Error| {
            SpecError::Invalid(format!("these are not results of simulate --json: {error}"))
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
}
