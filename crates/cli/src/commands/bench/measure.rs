//! The figures of one code on one back end.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use serde::Serialize;
use wifi_ldpc::Backend;
use wifi_ldpc_spec::NamedCode;
use wifi_ldpc_workload::{Error, LastSymbols, Variant, Work, Workload, quantile};

/// How far above the threshold links really run.
pub(super) const MARGIN_DB: f64 = 2.0;

/// However short the time, a median has this many samples.
const FEWEST_ROUNDS: usize = 5;
const FEWEST_VARIANT_ROUNDS: usize = 3;

/// Speeds are in information Mbit/s. A figure is `None` where the code has no packets.
#[derive(Serialize)]
pub(super) struct Figures {
    pub(super) backend: &'static str,
    pub(super) encode_mbps: Option<f64>,
    pub(super) transmit_mbps: Option<f64>,
    pub(super) batch_mbps: Option<f64>,
    pub(super) single_mbps: Option<f64>,
    pub(super) latency_median_us: f64,
    pub(super) latency_p99_us: f64,
    #[serde(flatten)]
    pub(super) at_threshold: LinkFigures,
    pub(super) above_threshold: LinkFigures,
}

/// The figures that depend on the noise.
#[derive(Serialize)]
pub(super) struct LinkFigures {
    pub(super) margin_db: f64,
    pub(super) early_stop_mbps: Option<f64>,
    pub(super) early_stop_f32_mbps: Option<f64>,
    pub(super) packet_mbps: Option<f64>,
    pub(super) points_mbps: Option<f64>,
    /// By the name of each variant.
    pub(super) points_variants_mbps: BTreeMap<&'static str, Option<f64>>,
    pub(super) last_symbol_median_us: Option<f64>,
    pub(super) last_symbol_p99_us: Option<f64>,
}

/// The work at one level of noise, and its samples so far.
struct Samples {
    margin_db: f64,
    workload: Workload,
    speeds: Vec<(Work, f64)>,
    last_symbols: Option<LastSymbols>,
    last_symbol_times: Vec<f64>,
}

impl Samples {
    fn new(code: NamedCode, backend: Backend, margin_db: f64) -> Result<Self, Error> {
        let last_symbols = match code {
            NamedCode::Wifi(code) => Some(LastSymbols::new(code.rate(), backend, margin_db)?),
            _ => None,
        };
        let workload = Workload::new(code, backend, margin_db)?;
        Ok(Self {
            margin_db,
            workload,
            speeds: Vec::new(),
            last_symbols,
            last_symbol_times: Vec::new(),
        })
    }

    fn time(&mut self, kinds: &[Work]) -> Result<(), Error> {
        for &work in kinds {
            self.speeds.extend(self.workload.mbps(work)?.map(|mbps| (work, mbps)));
        }
        Ok(())
    }

    fn time_last_symbols(&mut self) -> Result<(), Error> {
        if let Some(packets) = &mut self.last_symbols {
            self.last_symbol_times.extend(packets.latencies_us()?);
        }
        Ok(())
    }

    fn median(&self, work: Work) -> Option<f64> {
        let of_this_work = self.speeds.iter().filter(|sample| sample.0 == work);
        let mut speeds: Vec<f64> = of_this_work.map(|sample| sample.1).collect();
        (!speeds.is_empty()).then(|| quantile(&mut speeds, 0.5))
    }

    fn link_figures(&mut self) -> LinkFigures {
        let times = &mut self.last_symbol_times;
        let mut time = |share| (!times.is_empty()).then(|| quantile(times, share));
        LinkFigures {
            last_symbol_median_us: time(0.5),
            last_symbol_p99_us: time(0.99),
            margin_db: self.margin_db,
            early_stop_mbps: self.median(Work::EarlyStop),
            early_stop_f32_mbps: self.median(Work::EarlyStopFloat),
            packet_mbps: self.median(Work::Packet),
            points_mbps: self.median(Work::Points),
            points_variants_mbps: Variant::ALL
                .map(|(variant, name)| (name, self.median(Work::PointsWith(variant))))
                .into(),
        }
    }
}

/// The work at the threshold gets two fifths of `time`, and the rest a fifth each. Within each part
/// the kinds of work take turns, so that a noisy machine slows them alike.
pub(super) fn measure(code: NamedCode, backend: Backend, time: Duration) -> Result<Figures, Error> {
    let mut at = Samples::new(code, backend, 0.0)?;
    let mut latencies = Vec::new();
    repeat_for(time * 2 / 5, FEWEST_ROUNDS, || {
        at.time(&Work::ALL)?;
        latencies.extend(at.workload.latencies_us()?);
        Ok(())
    })?;
    let mut above = Samples::new(code, backend, MARGIN_DB)?;
    let noise_matters = [Work::EarlyStop, Work::EarlyStopFloat, Work::Packet, Work::Points];
    repeat_for(time / 5, FEWEST_ROUNDS, || above.time(&noise_matters))?;
    // One round of these has 200 samples.
    repeat_for(time / 5, 1, || at.time_last_symbols().and_then(|()| above.time_last_symbols()))?;
    let variants = Variant::ALL.map(|(variant, _)| Work::PointsWith(variant));
    repeat_for(time / 5, FEWEST_VARIANT_ROUNDS, || {
        at.time(&variants).and_then(|()| above.time(&variants))
    })?;
    Ok(Figures {
        backend: backend.name(),
        encode_mbps: at.median(Work::Encode),
        transmit_mbps: at.median(Work::Transmit),
        batch_mbps: at.median(Work::Batch),
        single_mbps: at.median(Work::Single),
        latency_median_us: quantile(&mut latencies, 0.5),
        latency_p99_us: quantile(&mut latencies, 0.99),
        at_threshold: at.link_figures(),
        above_threshold: above.link_figures(),
    })
}

fn repeat_for(
    time: Duration,
    fewest_rounds: usize,
    mut round: impl FnMut() -> Result<(), Error>,
) -> Result<(), Error> {
    let start = Instant::now();
    let mut rounds = 0;
    while rounds < fewest_rounds || start.elapsed() < time {
        round()?;
        rounds += 1;
    }
    Ok(())
}
