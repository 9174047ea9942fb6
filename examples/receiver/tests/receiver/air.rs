//! What happens to samples between a transmitter and a receiver.

use std::f64::consts::{PI, TAU};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustfft::num_complex::Complex32;

pub(crate) struct Air {
    pub(crate) bandwidth_mhz: u16,
    pub(crate) samples: Vec<Complex32>,
    random: Xoshiro256PlusPlus,
}

impl Air {
    pub(crate) fn new(bandwidth_mhz: u16, seed: u64) -> Self {
        Self { bandwidth_mhz, samples: Vec::new(), random: Xoshiro256PlusPlus::seed_from_u64(seed) }
    }

    pub(crate) fn silence(mut self, samples: usize) -> Self {
        self.samples.resize(self.samples.len() + samples, Complex32::ZERO);
        self
    }

    /// Appends a packet, at this mean power while it is on.
    pub(crate) fn packet(mut self, samples: &[Complex32], power: f32) -> Self {
        let energy: f32 = samples.iter().map(Complex32::norm_sqr).sum();
        let is_on = |sample: &&Complex32| sample.norm_sqr() > 1e-3 * energy / samples.len() as f32;
        let gain = (power * samples.iter().filter(is_on).count() as f32 / energy).sqrt();
        self.samples.extend(samples.iter().map(|sample| sample * gain));
        self
    }

    pub(crate) fn carrier_offset(mut self, hz: f64) -> Self {
        let step = TAU * hz / (1e6 * f64::from(self.bandwidth_mhz));
        for (index, sample) in self.samples.iter_mut().enumerate() {
            *sample *= Complex32::cis((step * index as f64 % TAU) as f32);
        }
        self
    }

    /// Samples again with a clock that is so many parts in a million slow, by a windowed sinc.
    pub(crate) fn clock_offset(mut self, ppm: f64) -> Self {
        const REACH: usize = 24;
        let resample = |index: usize| -> Complex32 {
            let time = index as f64 * (1.0 + ppm * 1e-6) + 0.3;
            let near =
                self.samples.iter().enumerate().skip((time as usize + 1).saturating_sub(REACH));
            let share = |x: f64| (x.sin() / x * (x / (2 * REACH) as f64).cos().powi(2)) as f32;
            near.take(2 * REACH)
                .map(|(at, sample)| sample * share(PI * (at as f64 - time) + 1e-9))
                .sum()
        };
        self.samples = (0..self.samples.len()).map(resample).collect();
        self
    }

    /// Paths as their delay in nanoseconds, amplitude and phase. Their powers are scaled to sum to 1.
    pub(crate) fn paths(mut self, paths: &[(usize, f32, f32)]) -> Self {
        let total = paths.iter().map(|path| path.1 * path.1).sum::<f32>().sqrt();
        let mut sum = vec![Complex32::ZERO; self.samples.len()];
        for &(delay_ns, amplitude, phase) in paths {
            let delayed = sum.iter_mut().skip(delay_ns * usize::from(self.bandwidth_mhz) / 1000);
            let gain = Complex32::from_polar(amplitude / total, phase);
            delayed.zip(&self.samples).for_each(|(sum, sample)| *sum += sample * gain);
        }
        self.samples = sum;
        self
    }

    /// White noise, so far below a power of 1.
    pub(crate) fn noise(mut self, snr_db: f32) -> Self {
        let power = 10_f32.powf(-snr_db / 10.0);
        for sample in &mut self.samples {
            let magnitude = (-power * (1.0 - self.random.random::<f32>()).ln()).sqrt();
            *sample += Complex32::from_polar(magnitude, TAU as f32 * self.random.random::<f32>());
        }
        self
    }
}
