//! Simulated points.

use std::sync::mpsc::{self, RecvTimeoutError};

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use wifi_ldpc_sim::{self as sim, Limits, Setup, Shard, SpecError, Subject};
use wifi_ldpc_spec::{AnyCode, ModeSpec, PacketSpec};

use crate::OrValueError;
use crate::code::Codec;
use crate::options::{Given, Settings, plan_spec, thread_count};
use crate::signals::POLL;

/// One point's results so far.
#[pyclass(module = "wifi_ldpc._native")]
pub(crate) struct Record(sim::Record);

/// The fields of a `Point`.
#[derive(IntoPyObject)]
struct Point {
    ebn0_db: f64,
    frames: u64,
    frame_errors: u64,
    bit_errors: u64,
    undetected_errors: u64,
    fer: f64,
    fer_low: f64,
    fer_high: f64,
    ber: f64,
    mean_iterations: f64,
    json: String,
    curve: String,
}

#[pymethods]
impl Record {
    /// Reads a line of stored results, which is also how a record travels between processes.
    #[new]
    fn new(json: &str) -> PyResult<Self> {
        let record = sim::Record::read_all(json).or_value_error()?.pop();
        record.map(Self).ok_or(PyValueError::new_err("there is no result in it"))
    }

    fn __getnewargs__(&self) -> (String,) {
        (self.0.to_json(),)
    }

    #[getter]
    fn frames(&self) -> u64 {
        self.0.counts.frames
    }

    #[getter]
    fn frame_errors(&self) -> u64 {
        self.0.counts.frame_errors
    }

    fn add(&mut self, other: &Self) {
        self.0.add(&other.0);
    }

    fn fields(&self) -> Point {
        let counts = self.0.counts;
        let (fer_low, fer_high) = counts.fer_interval();
        let mut labels = self.0.setup.labels();
        labels.retain(|label| !label.is_empty());
        Point {
            ebn0_db: self.0.ebn0_db,
            frames: counts.frames,
            frame_errors: counts.frame_errors,
            bit_errors: counts.bit_errors,
            undetected_errors: counts.undetected_errors,
            fer: counts.fer(),
            fer_low,
            fer_high,
            ber: counts.ber(),
            mean_iterations: counts.mean_iterations(),
            json: self.0.to_json(),
            curve: labels.join(", "),
        }
    }
}

/// What a frame is, from a `Codec` or a `Packet`, and the code that a matrix's simulation needs.
fn subject_of(given: &Bound<'_, PyAny>) -> PyResult<(Subject, Option<AnyCode>)> {
    if let Ok(codec) = given.cast::<Codec>() {
        let code = &codec.get().0;
        return Ok((code.into(), Some(code.clone())));
    }
    let spec = plan_spec(given)?;
    let (ModeSpec::Mcs(params) | ModeSpec::MultiRu { params, .. }) = spec.mode else {
        return Err(PyValueError::new_err("a simulated packet needs an mcs"));
    };
    // Results store a length. Signalled fields come to the same plan with their flag forced.
    let plan = spec.plan().or_value_error()?;
    let mut packet = PacketSpec { extra: spec.extra, ..PacketSpec::in_mode(params, plan.length()) };
    if packet.plan().or_value_error()?.extra() != plan.extra() {
        packet.extra = Some(plan.extra());
    }
    Ok((Subject::Packet(packet), None))
}

/// One curve's settings.
#[pyclass(frozen, module = "wifi_ldpc._native")]
pub(crate) struct Simulation(sim::Simulation);

/// What the thread that runs a point tells the one that Python called.
enum News {
    Progress { frames: u64, frame_errors: u64 },
    Ended(Result<Box<sim::Record>, SpecError>),
}

#[pymethods]
impl Simulation {
    /// `channel` is its name, its delay spread and its antennas.
    #[new]
    fn new(
        subject: &Bound<'_, PyAny>,
        settings: &Bound<'_, PyAny>,
        modulation: Bound<'_, PyAny>,
        channel: [Bound<'_, PyAny>; 3],
        llr_gain: Bound<'_, PyAny>,
        seed: Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let (subject, code) = subject_of(subject)?;
        let settings = Settings::read(settings)?;
        let [channel, delay_spread, antennas] = channel;
        let channel = Given("channel", channel).named()?;
        let delay_spread = Given("delay_spread_ns", delay_spread).unless_none(Given::number)?;
        let antennas =
            Given("antennas", antennas).unless_none(Given::whole::<u16>)?.map(usize::from);
        let modulation = Given("modulation", modulation).unless_none(Given::named)?;
        let setup = Setup {
            modulation: modulation.unwrap_or(subject.own_modulation(channel)),
            multipath: subject.multipath(channel, delay_spread, antennas).or_value_error()?,
            subject,
            channel,
            decoder: settings.spec,
            llr_gain: Given("llr_gain", llr_gain).number()? as f32,
            seed: Given("seed", seed).whole()?,
        };
        sim::Simulation::new(setup, code, settings.backend).map(Self).or_value_error()
    }

    /// A point before its first frame.
    fn start(&self, ebn0_db: Bound<'_, PyAny>) -> PyResult<Record> {
        let ebn0_db = Given("ebn0_db", ebn0_db).number()?;
        self.0.start(ebn0_db, Shard::WHOLE).map(Record).or_value_error()
    }

    /// A whole point. `show` is called with its frames and frame errors a few times a second.
    fn run(
        &self,
        start: &Record,
        frames: u64,
        frame_errors: u64,
        threads: Bound<'_, PyAny>,
        show: &Bound<'_, PyAny>,
    ) -> PyResult<Record> {
        let py = show.py();
        // rayon's global pool would have no threads in a forked process, so each point has its own.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(thread_count(threads)?).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        let (sender, mut news) = mpsc::channel();
        let simulation = self.0.clone();
        let mut record = start.0.clone();
        pool.spawn(move || {
            // Once nobody listens, as after Ctrl-C, the run stops.
            let watch = |record: &sim::Record| {
                let sim::Counts { frames, frame_errors, .. } = record.counts;
                sender.send(News::Progress { frames, frame_errors }).is_ok()
            };
            let result = simulation.run(&mut record, Limits { frames, frame_errors }, watch);
            let _ = sender.send(News::Ended(result.map(|_| Box::new(record))));
        });
        loop {
            let listener = &mut news;
            match py.detach(move || listener.recv_timeout(POLL)) {
                Ok(News::Progress { frames, frame_errors }) => {
                    show.call1((frames, frame_errors))?;
                }
                Ok(News::Ended(result)) => return Ok(Record(*result.or_value_error()?)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the simulation stopped unexpectedly"));
                }
            }
            py.check_signals()?;
        }
    }

    /// The frames from `first` on, on this thread.
    fn run_stretch(
        &self,
        py: Python<'_>,
        ebn0_db: f64,
        first: u64,
        frames: u64,
        frame_errors: u64,
    ) -> PyResult<Record> {
        let limits = Limits { frames, frame_errors };
        py.detach(|| self.0.run_stretch(ebn0_db, first, limits)).map(Record).or_value_error()
    }
}
