//! The settings as text, such as `llr=5:message=4:posterior=6:offset=1`.

use std::fmt;
use std::str::FromStr;

use crate::{Correction, ModelError, Settings, refuse};

impl FromStr for Settings {
    type Err = ModelError;

    fn from_str(text: &str) -> Result<Self, ModelError> {
        let mut settings = Self::default();
        let mut given = Vec::new();
        for pair in text.split_terminator(':') {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            if given.contains(&name) {
                return refuse(format!("{name} is given twice"));
            }
            settings.set(name, value)?;
            given.push(name);
        }
        if given.contains(&"offset") && given.contains(&"factor") {
            return refuse("give an offset or a factor, not both");
        }
        settings.check()?;
        Ok(settings)
    }
}

/// With `{:#}` every setting is spelled out, as a stored file needs.
impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let defaults = Self::default().pairs();
        let mut pairs = self.pairs();
        pairs.retain(|pair| f.alternate() || !defaults.contains(pair));
        f.write_str(&pairs.join(":"))
    }
}

impl Settings {
    fn set(&mut self, name: &str, value: &str) -> Result<(), ModelError> {
        let number = || {
            value.parse::<u8>().or_else(|_| {
                refuse(format!("{name} takes a small whole number, as in {name}=6, not {value:?}"))
            })
        };
        match (name, value) {
            ("llr", _) => self.llr_bits = number()?,
            ("limit", _) => self.llr_limit = number()?,
            ("units", _) => self.units_per_llr = number()?,
            ("message", _) => self.message_bits = number()?,
            ("posterior", _) => self.posterior_bits = number()?,
            ("offset", _) => self.correction = Correction::Offset(number()?),
            ("factor", _) => self.correction = Correction::Factor(number()?),
            ("order", _) => self.order = value.parse()?,
            ("saturated", "zero") => self.zero_when_saturated = true,
            ("saturated", "keep") => self.zero_when_saturated = false,
            ("saturated", _) => return refuse("saturated is zero or keep"),
            _ => {
                return refuse(format!(
                    "the model has no setting {name:?}: it has llr, message, posterior, offset, \
                     factor, order, units, limit and saturated, as in model:llr=5:message=4"
                ));
            }
        }
        Ok(())
    }

    /// Every setting, as `name=value`.
    fn pairs(&self) -> Vec<String> {
        vec![
            format!("llr={}", self.llr_bits),
            format!("message={}", self.message_bits),
            format!("posterior={}", self.posterior_bits),
            match self.correction {
                Correction::Offset(units) => format!("offset={units}"),
                Correction::Factor(sixteenths) => format!("factor={sixteenths}"),
            },
            format!("order={}", self.order),
            format!("units={}", self.units_per_llr),
            format!("limit={}", self.llr_limit),
            format!("saturated={}", if self.zero_when_saturated { "zero" } else { "keep" }),
        ]
    }
}
