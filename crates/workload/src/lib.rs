//! The work that every benchmark times, so that their figures mean the same.
//!
//! This crate serves `wifi-ldpc bench` and the benchmarks, and its API is not stable.
#![forbid(unsafe_code)]

mod codewords;
mod last_symbol;
mod packet;
mod points;
mod thresholds;

use std::hint::black_box;
use std::time::Instant;

use codewords::Codewords;
pub use last_symbol::LastSymbols;
use packet::Packet;
pub use points::Variant;
use points::{PointsPackets, Transmission};
use wifi_ldpc::{Backend, Code, Config, Rate};
use wifi_ldpc_spec::NamedCode;

/// Why work could not be set up or done.
pub type Error = Box<dyn std::error::Error + Send + Sync>;

/// A kind of work. Decoding ends in packed bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// A batch of packed payloads to codewords.
    Encode,
    /// A batch of `i8` LLRs, at exactly 10 iterations.
    Batch,
    /// The same, one codeword a call.
    Single,
    /// A batch of `i8` LLRs, with early stop and up to 20 iterations.
    EarlyStop,
    /// The same from `f32` LLRs.
    EarlyStopFloat,
    /// The same for the longest HT packet at the code's rate, whose codewords have 1944 bits.
    Packet,
    /// The same from weighted points, for as many octets in HE at 80 MHz and the highest MCS that
    /// has the code's rate.
    Points,
    /// The same, with one thing changed.
    PointsWith(Variant),
    /// The packet of `Points`, from its PSDU to its points.
    Transmit,
}

impl Work {
    /// Every kind but the variants.
    pub const ALL: [Self; 8] = [
        Self::Encode,
        Self::Batch,
        Self::Single,
        Self::EarlyStop,
        Self::EarlyStopFloat,
        Self::Packet,
        Self::Points,
        Self::Transmit,
    ];
}

/// Random data after AWGN, and decoders for it.
#[derive(Debug)]
pub struct Workload {
    codewords: Codewords,
    /// Only the 12 codes have packets.
    packets: Option<Packets>,
}

#[derive(Debug)]
struct Packets {
    from_llrs: Packet,
    from_points: PointsPackets,
    /// In the order of [`Variant`].
    variants: Vec<PointsPackets>,
    to_points: Transmission,
}

impl Packets {
    fn new(rate: Rate, config: Config, margin_db: f64) -> Result<Self, Error> {
        let from_points = |variant| PointsPackets::new(rate, config, margin_db, variant);
        let variants = Variant::ALL.iter().map(|&(variant, _)| from_points(Some(variant)));
        Ok(Self {
            from_llrs: Packet::new(rate, config, margin_db)?,
            from_points: from_points(None)?,
            variants: variants.collect::<Result<_, _>>()?,
            to_points: Transmission::new(rate)?,
        })
    }
}

impl Workload {
    /// 648 rate 1/2, 1296 rate 2/3, 1944 rate 1/2 and 1944 rate 5/6.
    pub const HEADLINE_CODES: [Code; 4] = [Code::ALL[0], Code::ALL[5], Code::ALL[8], Code::ALL[11]];

    /// The same data every time, `margin_db` above where about one codeword in 100 fails.
    ///
    /// # Errors
    /// If this CPU lacks the back end.
    pub fn new(code: NamedCode, backend: Backend, margin_db: f64) -> Result<Self, Error> {
        let config = Config::default().with_backend(backend);
        let packets = match code {
            NamedCode::Wifi(code) => Some(Packets::new(code.rate(), config, margin_db)?),
            _ => None,
        };
        Ok(Self { codewords: Codewords::new(code, config, margin_db)?, packets })
    }

    /// The information bits in one [`run`](Self::run), or `None` if the code has no such work.
    pub fn bits(&self, work: Work) -> Option<usize> {
        match work {
            Work::PointsWith(variant) => {
                Some(self.packets.as_ref()?.variants[variant as usize].bits())
            }
            Work::Packet | Work::Points | Work::Transmit => {
                self.packets.as_ref().map(|_| 8 * packet::OCTETS)
            }
            _ => Some(self.codewords.bits()),
        }
    }

    /// Does the work once, which takes a few milliseconds.
    ///
    /// # Errors
    /// If the code has no such work.
    pub fn run(&mut self, work: Work) -> Result<(), Error> {
        match (work, &mut self.packets) {
            (Work::Encode, _) => self.codewords.encode()?,
            (Work::Batch, _) => self.codewords.batch()?,
            (Work::Single, _) => self.codewords.single()?,
            (Work::EarlyStop, _) => self.codewords.early_stop()?,
            (Work::EarlyStopFloat, _) => self.codewords.early_stop_float()?,
            (Work::Packet, Some(packets)) => packets.from_llrs.receive()?,
            (Work::Points, Some(packets)) => _ = packets.from_points.receive()?,
            (Work::PointsWith(variant), Some(packets)) => {
                _ = packets.variants[variant as usize].receive()?
            }
            (Work::Transmit, Some(packets)) => packets.to_points.transmit()?,
            (_, None) => return Err("this code has no packets".into()),
        }
        black_box(self);
        Ok(())
    }

    /// Times one run, in information Mbit/s. It is `None` if the code has no such work.
    ///
    /// # Errors
    /// If the codec refuses the work, which would be a fault of this crate.
    pub fn mbps(&mut self, work: Work) -> Result<Option<f64>, Error> {
        let Some(bits) = self.bits(work) else { return Ok(None) };
        let start = Instant::now();
        self.run(work)?;
        Ok(Some(bits as f64 / start.elapsed().as_secs_f64() / 1e6))
    }

    /// Times each call of [`Work::Single`] by itself, in microseconds.
    ///
    /// # Errors
    /// As [`mbps`](Self::mbps).
    pub fn latencies_us(&mut self) -> Result<Vec<f64>, Error> {
        self.codewords.latencies_us()
    }
}

/// The sample that has this `share` of the others below it. There must be some samples.
pub fn quantile(samples: &mut [f64], share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    let index = (samples.len() as f64 * share) as usize;
    samples.get(index).or(samples.last()).copied().unwrap_or(f64::NAN)
}
