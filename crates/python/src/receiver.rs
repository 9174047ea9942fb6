//! Receives one packet, from LLRs or from points, whole or as it arrives.

use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use wifi_ldpc::ppdu::{self, DecodedCodeword, Plan};
use wifi_ldpc::{Outcome, Received, symbols};
use wifi_ldpc_spec::{LlrUnits, WifiDecoder};

use crate::OrValueError;
use crate::arrays::{LlrArray, Outcomes};
use crate::options::{Settings, plan_of};
use crate::signals::{Interruptible, raised_or};

type Floats<'py> = PyReadonlyArray1<'py, f32>;
type PacketDecoder = Interruptible<WifiDecoder>;

/// The first input decides which receiver a packet gets.
enum Engine {
    Llrs(Box<ppdu::Receiver<PacketDecoder>>),
    Points(Box<symbols::Receiver<PacketDecoder>>),
}

/// The fields of a `Codeword`.
#[derive(IntoPyObject)]
struct Codeword {
    index: usize,
    offset: usize,
    octets: Vec<u8>,
    converged: bool,
    iterations: u16,
}

/// The fields of a `Received`, but for those of each codeword.
#[derive(IntoPyObject)]
struct PacketFields<'py> {
    psdu: Bound<'py, PyBytes>,
    full_psdu: Bound<'py, PyBytes>,
    success: bool,
    fcs_valid: bool,
    scrambler_seed: Option<u16>,
    service: u16,
    snr_db: Option<f32>,
    gain: Option<f32>,
    /// The fields of a `Diagnosis`, in order.
    diagnosis: Option<(&'static str, bool, String)>,
}

type Fields<'py> = (PacketFields<'py>, Outcomes<'py>);

fn fields_of<'py>(py: Python<'py>, received: &Received) -> Fields<'py> {
    let (report, verdict) = (received.report(), received.verdict());
    let of_packet = PacketFields {
        psdu: PyBytes::new(py, received.psdu()),
        full_psdu: PyBytes::new(py, received.padded_psdu()),
        success: verdict.success,
        fcs_valid: verdict.is_intact(),
        scrambler_seed: report.scrambler_seed,
        service: report.service,
        snr_db: report.snr_db(),
        gain: report.gain(),
        diagnosis: verdict
            .diagnosis
            .map(|found| (found.cause.name(), found.confirmed, found.to_string())),
    };
    (of_packet, Outcomes::new(py, received.outcomes()))
}

/// What has been decoded so far.
struct Collected {
    psdu: Vec<u8>,
    outcomes: Vec<Outcome>,
}

impl Collected {
    fn take(&mut self, codeword: DecodedCodeword<'_>) -> Codeword {
        codeword.copy_to(&mut self.psdu);
        let DecodedCodeword { index, offset, octets, outcome, .. } = codeword;
        if let Some(slot) = self.outcomes.get_mut(index) {
            *slot = outcome;
        }
        let Outcome { converged, iterations, .. } = outcome;
        Codeword { index, offset, octets: octets.to_vec(), converged, iterations }
    }
}

/// One packet's reception.
#[pyclass(module = "wifi_ldpc._native")]
pub(crate) struct Reception {
    plan: Plan,
    settings: Settings,
    units: LlrUnits,
    engine: Option<Engine>,
    collected: Collected,
}

fn decoder_for(plan: &Plan, settings: Settings) -> PyResult<PacketDecoder> {
    let decoder = WifiDecoder::new(plan.code(), &settings.spec, settings.backend);
    Ok(Interruptible::new(decoder.or_value_error()?))
}

fn mixed_inputs() -> PyErr {
    PyValueError::new_err("give a packet either LLRs or points, not both")
}

#[pymethods]
impl Reception {
    #[new]
    fn new(
        packet: &Bound<'_, PyAny>,
        settings: &Bound<'_, PyAny>,
        llr_units: Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let (settings, units) = Settings::read(settings)?.with_units(llr_units)?;
        let plan = plan_of(packet)?;
        let collected = Collected {
            psdu: vec![0; plan.psdu_length()],
            outcomes: vec![Outcome::default(); plan.n_cw()],
        };
        Ok(Self { plan, settings, units, engine: None, collected })
    }

    fn receive<'py>(&self, py: Python<'py>, llrs: LlrArray<'py>) -> PyResult<Fields<'py>> {
        let input = llrs.input(self.units)?;
        let llrs = input.llrs();
        let decoder = decoder_for(&self.plan, self.settings)?;
        let received = py.detach(|| Received::from_llrs(decoder, &self.plan, llrs));
        Ok(fields_of(py, &raised_or(py, received.or_value_error())?))
    }

    fn receive_points<'py>(
        &self,
        py: Python<'py>,
        points: Floats<'py>,
        weights: Option<Floats<'py>>,
    ) -> PyResult<Fields<'py>> {
        let (points, _) = points.as_slice()?.as_chunks::<2>();
        let weights = weights.as_ref().map(|weights| weights.as_slice()).transpose()?;
        let decoder = decoder_for(&self.plan, self.settings)?;
        let received = py.detach(|| Received::from_points(decoder, &self.plan, points, weights));
        Ok(fields_of(py, &raised_or(py, received.or_value_error())?))
    }

    fn push(&mut self, py: Python<'_>, llrs: LlrArray<'_>) -> PyResult<Vec<Codeword>> {
        if self.engine.is_none() {
            let mut receiver = ppdu::Receiver::new(decoder_for(&self.plan, self.settings)?);
            receiver.start(&self.plan);
            self.engine = Some(Engine::Llrs(Box::new(receiver)));
        }
        let Some(Engine::Llrs(receiver)) = &mut self.engine else { return Err(mixed_inputs()) };
        let input = llrs.input(self.units)?;
        let llrs = input.llrs();
        let mut codewords = Vec::new();
        let deliver = |codeword: DecodedCodeword<'_>| codewords.push(self.collected.take(codeword));
        let pushed = py.detach(|| receiver.push(llrs, deliver));
        raised_or(py, pushed.or_value_error())?;
        Ok(codewords)
    }

    fn push_points(
        &mut self,
        py: Python<'_>,
        points: Floats<'_>,
        weights: Option<Floats<'_>>,
    ) -> PyResult<Vec<Codeword>> {
        if self.engine.is_none() {
            let mut receiver = symbols::Receiver::new(decoder_for(&self.plan, self.settings)?);
            receiver.start(&self.plan).or_value_error()?;
            self.engine = Some(Engine::Points(Box::new(receiver)));
        }
        let Some(Engine::Points(receiver)) = &mut self.engine else { return Err(mixed_inputs()) };
        let (points, _) = points.as_slice()?.as_chunks::<2>();
        let weights = weights.as_ref().map(|weights| weights.as_slice()).transpose()?;
        let mut codewords = Vec::new();
        let deliver = |codeword: DecodedCodeword<'_>| codewords.push(self.collected.take(codeword));
        let pushed = py.detach(|| receiver.push(points, weights, deliver));
        raised_or(py, pushed.or_value_error())?;
        Ok(codewords)
    }

    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<Fields<'py>> {
        let report = match &mut self.engine {
            Some(Engine::Llrs(receiver)) => receiver.finish().or_value_error()?,
            Some(Engine::Points(receiver)) => receiver.finish().or_value_error()?,
            None => return Err(PyValueError::new_err("nothing of the packet has been pushed")),
        };
        let Collected { psdu, outcomes } = &self.collected;
        Ok(fields_of(py, &Received::new(&self.plan, report, psdu.clone(), outcomes.clone())))
    }
}
