//! Decoders by name. Parsing, printing, help and error messages all come from [`NAMES`].

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use wifi_ldpc::{Correction, Effort};
use wifi_ldpc_graph::decode::{CheckRule, Schedule};

use crate::{AnyCode, SpecError, invalid};

/// Which decoder to use, with the parameters that only it has.
///
/// ```
/// use wifi_ldpc::Correction;
/// use wifi_ldpc_spec::Algorithm;
///
/// let algorithm: Algorithm = "fast-normalised".parse()?;
/// assert_eq!(algorithm, Algorithm::Fast(Correction::Normalised(13)));
/// assert_eq!(algorithm.to_string(), "fast-normalised:13");
/// # Ok::<(), wifi_ldpc_spec::SpecError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Algorithm {
    /// The 8-bit SIMD decoder, for any quasi-cyclic code.
    Fast(Correction),
    /// That, and then sum-product for the codewords that it fails on.
    Rescue(Correction),
    /// The default fast decoder, and then retries and ordered statistics where it fails.
    Deep(Effort),
    /// The bit-true model of a decoder with other arithmetic, for any quasi-cyclic code.
    Model(wifi_ldpc_model::Settings),
    /// A floating-point decoder for any code.
    Textbook(CheckRule, Schedule),
}

crate::serde_as_text!(Algorithm);

/// One name of an algorithm, which a colon and its parameters may follow.
struct Name {
    name: &'static str,
    /// How help shows the parameters.
    parameters: &'static str,
    help: &'static str,
    /// The algorithm, from the text after the colon.
    read: fn(Option<&str>) -> Result<Algorithm, SpecError>,
    /// What follows the name, if the algorithm goes by this name.
    write: fn(Algorithm) -> Option<String>,
}

/// Every algorithm. One is printed by the first name that takes it.
const NAMES: &[Name] = &[
    Name {
        name: "fast",
        parameters: "",
        help: "8-bit SIMD min-sum, the default",
        read: |text| offset(text).map(Algorithm::Fast),
        write: |algorithm| bare(algorithm == Algorithm::Fast(Correction::default())),
    },
    Name {
        name: "fast-offset",
        parameters: ":UNITS",
        help: "with another offset than 2",
        read: |text| offset(text).map(Algorithm::Fast),
        write: |algorithm| match algorithm {
            Algorithm::Fast(Correction::Offset(units)) => after_colon(units),
            _ => None,
        },
    },
    Name {
        name: "fast-normalised",
        parameters: "[:SIXTEENTHS]",
        help: "with a factor instead",
        read: |text| normalised(text).map(Algorithm::Fast),
        write: |algorithm| match algorithm {
            Algorithm::Fast(Correction::Normalised(factor)) => after_colon(factor),
            _ => None,
        },
    },
    Name {
        name: "rescue",
        parameters: "",
        help: "fast, and sum-product where it fails",
        read: |text| offset(text).map(Algorithm::Rescue),
        write: |algorithm| bare(algorithm == Algorithm::Rescue(Correction::default())),
    },
    Name {
        name: "rescue-offset",
        parameters: ":UNITS",
        help: "the same after fast-offset",
        read: |text| offset(text).map(Algorithm::Rescue),
        write: |algorithm| match algorithm {
            Algorithm::Rescue(Correction::Offset(units)) => after_colon(units),
            _ => None,
        },
    },
    Name {
        name: "rescue-normalised",
        parameters: "[:SIXTEENTHS]",
        help: "the same after fast-normalised",
        read: |text| normalised(text).map(Algorithm::Rescue),
        write: |algorithm| match algorithm {
            Algorithm::Rescue(Correction::Normalised(factor)) => after_colon(factor),
            _ => None,
        },
    },
    Name {
        name: "deep",
        parameters: "[:EFFORT]",
        help: "the strongest, at effort 1 to 6, or 4",
        read: |text| effort(text).map(Algorithm::Deep),
        write: |algorithm| match algorithm {
            Algorithm::Deep(Effort::DEFAULT) => bare(true),
            Algorithm::Deep(effort) => after_colon(effort),
            _ => None,
        },
    },
    Name {
        name: "model",
        parameters: "[:llr=8:message=6:posterior=8:offset=2:order=down]",
        help: "for hardware",
        read: |text| Ok(Algorithm::Model(text.unwrap_or_default().parse()?)),
        write: |algorithm| match algorithm {
            Algorithm::Model(settings) if settings == Default::default() => bare(true),
            Algorithm::Model(settings) => after_colon(settings),
            _ => None,
        },
    },
    Name {
        name: "bit-flipping",
        parameters: "",
        help: "hard decisions only",
        read: |text| plain_rule(text, CheckRule::BitFlipping),
        write: |algorithm| bare(algorithm.rule()? == CheckRule::BitFlipping),
    },
    Name {
        name: "sum-product",
        parameters: "",
        help: "the default for a matrix",
        read: |text| plain_rule(text, CheckRule::SumProduct),
        write: |algorithm| bare(algorithm.rule()? == CheckRule::SumProduct),
    },
    Name {
        name: "sum-product-probabilities",
        parameters: "",
        help: "the same, worked in probabilities",
        read: |text| plain_rule(text, CheckRule::SumProductProbabilities),
        write: |algorithm| bare(algorithm.rule()? == CheckRule::SumProductProbabilities),
    },
    Name {
        name: "min-sum",
        parameters: "",
        help: "with no correction",
        read: |text| plain_rule(text, CheckRule::MinSum),
        write: |algorithm| bare(algorithm.rule()? == CheckRule::MinSum),
    },
    Name {
        name: "normalised-min-sum",
        parameters: "[:FACTOR]",
        help: "times 0.8, or this factor",
        read: |text| Ok(flooding(CheckRule::NormalisedMinSum(number(text, 0.8, 0.01..=1.0)?))),
        write: |algorithm| match algorithm.rule()? {
            CheckRule::NormalisedMinSum(factor) => after_colon(factor),
            _ => None,
        },
    },
    Name {
        name: "offset-min-sum",
        parameters: "[:LLR]",
        help: "less 0.5, or this LLR",
        read: |text| Ok(flooding(CheckRule::OffsetMinSum(number(text, 0.5, 0.0..=100.0)?))),
        write: |algorithm| match algorithm.rule()? {
            CheckRule::OffsetMinSum(offset) => after_colon(offset),
            _ => None,
        },
    },
];

/// Goes before the name of a floating-point algorithm, to choose its schedule.
const LAYERED: &str = "layered-";
const FLOODING: &str = "flooding-";

impl Name {
    fn takes_a_schedule(&self) -> bool {
        matches!((self.read)(None), Ok(Algorithm::Textbook(..)))
    }
}

fn number<T: FromStr + PartialOrd + fmt::Debug>(
    text: Option<&str>,
    default: T,
    range: RangeInclusive<T>,
) -> Result<T, SpecError> {
    match text.map(str::parse) {
        None => Ok(default),
        Some(Ok(value)) if range.contains(&value) => Ok(value),
        _ => invalid(format!(
            "the number after the colon must be from {:?} to {:?}",
            range.start(),
            range.end()
        )),
    }
}

fn offset(text: Option<&str>) -> Result<Correction, SpecError> {
    match text {
        None => Ok(Correction::default()),
        Some(_) => number(text, 0, 0..=15).map(Correction::Offset),
    }
}

fn normalised(text: Option<&str>) -> Result<Correction, SpecError> {
    number(text, 13, 1..=16).map(Correction::Normalised)
}

fn effort(text: Option<&str>) -> Result<Effort, SpecError> {
    text.map_or(Ok(Effort::DEFAULT), str::parse).or_else(|error| invalid(error.to_string()))
}

fn flooding(rule: CheckRule) -> Algorithm {
    Algorithm::Textbook(rule, Schedule::Flooding)
}

fn plain_rule(text: Option<&str>, rule: CheckRule) -> Result<Algorithm, SpecError> {
    match text {
        None => Ok(flooding(rule)),
        Some(_) => invalid(format!("{} takes no number after it", flooding(rule))),
    }
}

fn bare(is_this_one: bool) -> Option<String> {
    is_this_one.then(String::new)
}

fn after_colon(parameter: impl fmt::Display) -> Option<String> {
    Some(format!(":{parameter}"))
}

impl Default for Algorithm {
    fn default() -> Self {
        Self::Fast(Correction::default())
    }
}

impl Algorithm {
    /// The algorithm for `code` when the user names none.
    pub fn default_for(code: &AnyCode) -> Self {
        match code {
            AnyCode::Named(_) => Self::default(),
            AnyCode::Matrix(_) => flooding(CheckRule::SumProduct),
        }
    }

    /// Every name that can be parsed, without parameters or a schedule.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|entry| entry.name)
    }

    /// A line for each name, for a front's help.
    pub fn help() -> String {
        let lines = |with_schedule: bool| {
            let mut text = String::new();
            for entry in NAMES.iter().filter(|entry| entry.takes_a_schedule() == with_schedule) {
                text += &format!("\n  {}{}: {}", entry.name, entry.parameters, entry.help);
            }
            text
        };
        format!(
            "{}\nIn floating point on any code, flooding unless {LAYERED} comes first:{}",
            lines(false),
            lines(true)
        )
    }

    /// The same with a rescue.
    ///
    /// # Errors
    /// Only the fast decoder can have one.
    pub fn with_rescue(self) -> Result<Self, SpecError> {
        match self {
            Self::Fast(correction) | Self::Rescue(correction) => Ok(Self::Rescue(correction)),
            _ => invalid(format!("the rescue follows the fast Wi-Fi decoder, not {self}")),
        }
    }

    /// Whether it rounds LLRs to integers, so that a scale means something to it.
    pub fn is_fixed_point(self) -> bool {
        self.rule().is_none()
    }

    /// The check rule of a floating-point algorithm.
    pub fn rule(self) -> Option<CheckRule> {
        match self {
            Self::Textbook(rule, _) => Some(rule),
            _ => None,
        }
    }
}

fn unknown_name<T>() -> Result<T, SpecError> {
    let list = |with_schedule: bool| {
        let entries = NAMES.iter().filter(|entry| entry.takes_a_schedule() == with_schedule);
        entries.map(|entry| entry.name).collect::<Vec<_>>().join(", ")
    };
    invalid(format!(
        "the algorithms are {}, and with or without {LAYERED} before them, {}",
        list(false),
        list(true)
    ))
}

impl FromStr for Algorithm {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let text = text.to_lowercase().replace("ized", "ised");
        let (schedule, text) = if let Some(rest) = text.strip_prefix(LAYERED) {
            (Some(Schedule::Layered), rest)
        } else if let Some(rest) = text.strip_prefix(FLOODING) {
            (Some(Schedule::Flooding), rest)
        } else {
            (None, text.as_str())
        };
        let (name, parameters) = match text.split_once(':') {
            Some((name, parameters)) => (name, Some(parameters)),
            None => (text, None),
        };
        let Some(entry) = NAMES.iter().find(|entry| entry.name == name) else {
            return unknown_name();
        };
        match ((entry.read)(parameters)?, schedule) {
            (algorithm, None) => Ok(algorithm),
            (Self::Textbook(rule, _), Some(schedule)) => Ok(Self::Textbook(rule, schedule)),
            (_, Some(_)) => unknown_name(),
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if matches!(self, Self::Textbook(_, Schedule::Layered)) {
            f.write_str(LAYERED)?;
        }
        for entry in NAMES {
            if let Some(parameters) = (entry.write)(*self) {
                return write!(f, "{}{parameters}", entry.name);
            }
        }
        write!(f, "{self:?}")
    }
}
