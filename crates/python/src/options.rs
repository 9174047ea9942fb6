//! From Python's values to the spec crate's types. A bad value is a `ValueError` that names it.

use std::fmt::Display;
use std::str::FromStr;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use wifi_ldpc::Backend;
use wifi_ldpc::ppdu::{ModeParams, Plan};
use wifi_ldpc_spec::{DecoderSpec, LlrUnits, ModeSpec, PlanSpec, SizeSpec};

use crate::OrValueError;

/// What a caller gave for the argument or the field with this name.
pub(crate) struct Given<'py>(pub(crate) &'static str, pub(crate) Bound<'py, PyAny>);

impl<'py> Given<'py> {
    /// A field of one of the package's dataclasses.
    pub(crate) fn field(
        owner: &Bound<'py, PyAny>,
        class: &str,
        name: &'static str,
    ) -> PyResult<Self> {
        match owner.getattr(name) {
            Ok(value) => Ok(Self(name, value)),
            Err(_) => Err(PyValueError::new_err(format!("expected a {class}, not {owner:?}"))),
        }
    }

    fn must_be(&self, what: impl Display) -> PyErr {
        PyValueError::new_err(format!("{} must be {what}, not {:?}", self.0, self.1))
    }

    /// An integer, which may be written as 1e6 or as "4".
    pub(crate) fn whole<T: TryFrom<u64>>(&self) -> PyResult<T> {
        let from_float = || {
            let float = self.1.extract::<f64>().ok()?;
            let is_whole = float.fract() == 0.0 && (0.0..u64::MAX as f64).contains(&float);
            is_whole.then_some(float as u64)
        };
        let from_text = || self.1.extract::<String>().ok()?.parse().ok();
        let number = self.1.extract::<u64>().ok().or_else(from_float).or_else(from_text);
        let largest = u64::MAX >> (64 - 8 * size_of::<T>());
        number
            .and_then(|number| T::try_from(number).ok())
            .ok_or_else(|| self.must_be(format_args!("a whole number from 0 to {largest}")))
    }

    pub(crate) fn number(&self) -> PyResult<f64> {
        self.1.extract().map_err(|_| self.must_be("a number"))
    }

    pub(crate) fn flag(&self) -> PyResult<bool> {
        match self.1.extract::<f64>() {
            Ok(0.0) => Ok(false),
            Ok(1.0) => Ok(true),
            _ => Err(self.must_be("True or False")),
        }
    }

    /// Something that is chosen by its name, as on the command line.
    pub(crate) fn named<T: FromStr<Err: Display>>(&self) -> PyResult<T> {
        let parsed = self.1.str()?.to_string_lossy().parse();
        parsed.map_err(|error| PyValueError::new_err(format!("{}={:?}: {error}", self.0, self.1)))
    }

    pub(crate) fn unless_none<T>(&self, read: fn(&Self) -> PyResult<T>) -> PyResult<Option<T>> {
        if self.1.is_none() { Ok(None) } else { read(self).map(Some) }
    }
}

/// A `Settings`.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) spec: DecoderSpec,
    pub(crate) backend: Backend,
}

impl Settings {
    pub(crate) fn read(settings: &Bound<'_, PyAny>) -> PyResult<Self> {
        let field = |name| Given::field(settings, "Settings", name);
        let spec = DecoderSpec {
            algorithm: field("algorithm")?.named()?,
            max_iterations: field("max_iterations")?.whole()?,
            early_stop: field("early_stop")?.flag()?,
            scale: field("scale")?.unless_none(Given::number)?.map(|scale| scale as f32),
        };
        let backend = field("backend")?.unless_none(Given::named)?;
        Ok(Self { spec, backend: backend.unwrap_or_else(Backend::best) })
    }

    /// The settings for LLRs that are in the given `llr_units`, and those units.
    pub(crate) fn with_units(self, llr_units: Bound<'_, PyAny>) -> PyResult<(Self, LlrUnits)> {
        let units: LlrUnits =
            Given("llr_units", llr_units).unless_none(Given::named)?.unwrap_or_default();
        Ok((Self { spec: units.decoder(self.spec), ..self }, units))
    }
}

/// The options of a `Packet`.
pub(crate) fn plan_spec(packet: &Bound<'_, PyAny>) -> PyResult<PlanSpec> {
    let field = |name| Given::field(packet, "Packet", name);
    let format = field("format")?.named()?;
    let stbc = field("stbc")?.flag()?;
    let mode = match (
        field("mcs")?.unless_none(Given::whole)?,
        field("n_cbps")?.unless_none(Given::whole)?,
        field("rate")?.unless_none(Given::named)?,
    ) {
        (Some(mcs), None, None) => {
            let params = ModeParams::new(format, mcs, field("width")?.named()?)
                .with_streams(field("streams")?.whole()?)
                .with_stbc(stbc)
                .with_dcm(field("dcm")?.flag()?);
            match field("partial_block")?.unless_none(Given::whole)? {
                Some(partial_block) => ModeSpec::MultiRu { params, partial_block },
                None => ModeSpec::Mcs(params),
            }
        }
        (None, Some(n_cbps), Some(rate)) => ModeSpec::Raw { format, n_cbps, rate, stbc },
        _ => return Err(PyValueError::new_err("a packet needs either mcs, or n_cbps and rate")),
    };
    let size = match (
        field("length")?.unless_none(Given::whole)?,
        field("symbols")?.unless_none(Given::whole)?,
        field("padding_factor")?.unless_none(Given::whole)?,
    ) {
        (Some(length), None, None) => SizeSpec::Octets(length),
        (None, Some(symbols), padding_factor) => SizeSpec::Signalled { symbols, padding_factor },
        _ => {
            let cause = "a packet needs either length, or symbols with any padding_factor";
            return Err(PyValueError::new_err(cause));
        }
    };
    Ok(PlanSpec { mode, size, extra: field("extra")?.unless_none(Given::flag)? })
}

pub(crate) fn plan_of(packet: &Bound<'_, PyAny>) -> PyResult<Plan> {
    plan_spec(packet)?.plan().or_value_error()
}

/// The threads that `threads` asks for, where 0 is one for each core.
pub(crate) fn thread_count(threads: Bound<'_, PyAny>) -> PyResult<usize> {
    const MOST: usize = 1024;
    let given = Given("threads", threads);
    match given.whole() {
        Ok(0) => Ok(std::thread::available_parallelism().map_or(1, usize::from)),
        Ok(count @ ..=MOST) => Ok(count),
        _ => Err(given.must_be(format_args!("a whole number from 0 to {MOST}"))),
    }
}

/// The back ends that this CPU can run, the default first.
#[pyfunction]
pub(crate) fn backends() -> Vec<&'static str> {
    Backend::available().map(Backend::name).collect()
}

#[pyfunction]
pub(crate) fn check_settings(settings: &Bound<'_, PyAny>) -> PyResult<()> {
    Settings::read(settings).map(drop)
}

/// `value` as an integer, if it is one.
#[pyfunction]
pub(crate) fn whole_number(value: Bound<'_, PyAny>) -> Option<u64> {
    Given("", value).whole().ok()
}
