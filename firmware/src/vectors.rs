//! The built-in conformance vectors. build.rs makes the arrays from their JSON files.

use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Plan, Width};
use wifi_ldpc::symbols::Point;
use wifi_ldpc::{Config, Correction};

use crate::accepted;

/// A payload and its codeword.
pub struct Encoding {
    pub name: &'static str,
    pub n: usize,
    pub rate: &'static str,
    pub payload: &'static [u8],
    pub codeword: &'static [u8],
}

/// LLRs, and what a decoder with these settings makes of them.
pub struct Decoding {
    pub name: &'static str,
    pub n: usize,
    pub rate: &'static str,
    max_iterations: u16,
    early_stop: bool,
    correction: Correction,
    pub llrs: &'static [i8],
    pub codeword: &'static [u8],
    pub converged: bool,
    pub iterations: u16,
}

impl Decoding {
    pub fn config(&self) -> Config {
        Config::default()
            .with_max_iterations(self.max_iterations)
            .with_early_stop(self.early_stop)
            .with_correction(self.correction)
    }
}

/// A PSDU, and what is sent for it.
pub struct Packet {
    pub name: &'static str,
    mode: ModeParams,
    extra: bool,
    pub scrambler_seed: u16,
    pub psdu: &'static [u8],
    pub coded: &'static [u8],
    /// Empty if the vector has none.
    pub points: &'static [Point],
}

impl Packet {
    pub fn plan(&self) -> Plan {
        let mode = accepted(Mode::new(self.mode), self.name);
        accepted(Plan::new(mode, self.psdu.len()), self.name).with_extra(self.extra)
    }
}

include!(concat!(env!("OUT_DIR"), "/vectors.rs"));
