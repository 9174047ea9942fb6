//! Modes to sweep over, noise, and the plain reference.
#![allow(unreachable_pub, dead_code)]

pub mod reference;

use rand::{RngExt, SeedableRng};
use wifi_ldpc_packet::ppdu::{Format, Mode, ModeParams, Plan, Width};
use wifi_ldpc_packet::symbols::{Layout, Point, transmit};

pub type BitBuffer = bitvec::vec::BitVec<u8, bitvec::order::Lsb0>;
pub type Rng = rand_xoshiro::Xoshiro256PlusPlus;

const CHANNELS: [&str; 4] = ["20", "40", "80", "160"];
const RESOURCE_UNITS: &str = "26 52 52+26 106 106+26 242 484 484+242 996 996+484 996+484+242 2x996 \
                              2x996+484 3x996 3x996+484 4x996";

/// A mode, as it was asked for.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub params: ModeParams,
    pub partial_block: Option<usize>,
    pub mode: Mode,
}

/// Every mode of every format without STBC, which changes nothing within a symbol, and with the
/// partial block in each place.
pub fn all_cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for format in [Format::Ht, Format::Vht, Format::He, Format::Eht] {
        let widths: Vec<&str> = match format {
            Format::Ht | Format::Vht => CHANNELS.into(),
            _ => RESOURCE_UNITS.split_whitespace().collect(),
        };
        let most_streams = if format == Format::Ht { 1 } else { 8 };
        for width in widths {
            for (mcs, streams) in (0..=76).flat_map(|mcs| (1..=most_streams).map(move |n| (mcs, n)))
            {
                let params = ModeParams::new(format, mcs, width.parse().unwrap());
                add_cases(params.with_streams(streams), &mut cases);
                add_cases(params.with_streams(streams).with_dcm(true), &mut cases);
            }
        }
    }
    cases
}

fn add_cases(params: ModeParams, cases: &mut Vec<Case>) {
    let Ok(mode) = Mode::new(params) else { return };
    cases.push(Case { params, partial_block: None, mode });
    for block in 0..4 {
        if let Ok(moved) = mode.with_partial_block_at(block)
            && moved != mode
        {
            cases.push(Case { params, partial_block: Some(block), mode: moved });
        }
    }
}

pub fn params(format: Format, mcs: u8, mhz: u16) -> ModeParams {
    ModeParams::new(format, mcs, Width::Mhz(mhz))
}

pub fn seeded(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

pub fn random_octets(rng: &mut Rng, count: usize) -> Vec<u8> {
    (0..count).map(|_| rng.random()).collect()
}

pub fn random_bits(rng: &mut Rng, count: usize) -> BitBuffer {
    let mut bits = BitBuffer::from_vec(random_octets(rng, count.div_ceil(8)));
    bits.truncate(count);
    bits
}

/// A draw with a mean of 1: the power of a Rayleigh fade, or of complex Gaussian noise.
pub fn exponential(rng: &mut Rng) -> f32 {
    -(1.0 - rng.random::<f64>()).ln() as f32
}

/// `point` with complex Gaussian noise at this signal-to-noise ratio.
pub fn with_noise(rng: &mut Rng, [i, q]: Point, snr: f32) -> Point {
    let size = (exponential(rng) / snr).sqrt();
    let (sine, cosine) = (rng.random::<f32>() * std::f32::consts::TAU).sin_cos();
    [i + size * cosine, q + size * sine]
}

pub fn points_of(plan: &Plan, psdu: &[u8]) -> Vec<Point> {
    let layout = Layout::new(&plan.mode()).unwrap();
    let mut points = vec![[0.0; 2]; plan.n_sym() * layout.points_per_symbol()];
    transmit(plan, 93, psdu, &mut points).unwrap();
    points
}
