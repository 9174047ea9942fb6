//! From samples to the FFT bins of a symbol.

use std::cell::RefCell;
use std::f64::consts::TAU;

use rustfft::FftPlanner;
use rustfft::num_complex::Complex32;

/// One antenna's samples, as many in a second as the channel has hertz.
pub(crate) struct Capture {
    pub(crate) samples: Vec<Complex32>,
    pub(crate) bandwidth_mhz: u16,
    pub(crate) planner: RefCell<FftPlanner<f32>>,
}

impl Capture {
    pub(crate) fn new(samples: Vec<Complex32>, bandwidth_mhz: u16) -> Self {
        Self { samples, bandwidth_mhz, planner: RefCell::new(FftPlanner::new()) }
    }

    /// How many samples so many nanoseconds take.
    pub(crate) fn samples_in(&self, ns: u64) -> usize {
        (ns * u64::from(self.bandwidth_mhz) / 1000) as usize
    }

    pub(crate) fn sample_rate_hz(&self) -> f64 {
        1e6 * f64::from(self.bandwidth_mhz)
    }

    /// The subcarrier at the centre of each 20 MHz subchannel. Each has a copy of the legacy fields.
    pub(crate) fn subchannel_centres(&self) -> impl Iterator<Item = i16> + use<> {
        let count = self.bandwidth_mhz as i16 / 20;
        (0..count).map(move |subchannel| 64 * subchannel - 32 * (count - 1))
    }
}

/// A packet in a capture. Times within it count from the start of its L-STF.
pub(crate) struct Burst<'a> {
    pub(crate) capture: &'a Capture,
    /// The index of its first sample. It is negative if the capture began too late for that.
    pub(crate) start: isize,
    /// How far its carrier is above the centre of the capture.
    pub(crate) offset_hz: f64,
}

impl Burst<'_> {
    pub(crate) fn start_ns(&self) -> u64 {
        self.start.max(0) as u64 * 1000 / u64::from(self.capture.bandwidth_mhz)
    }

    /// Whether the capture goes on until this time.
    pub(crate) fn reaches(&self, ns: u64) -> bool {
        self.start + self.capture.samples_in(ns) as isize <= self.capture.samples.len() as isize
    }

    /// Samples without the frequency offset. Those outside the capture are zero.
    pub(crate) fn samples(&self, from_ns: u64, duration_ns: u64) -> Vec<Complex32> {
        let first = self.capture.samples_in(from_ns);
        let radians_per_sample = TAU * self.offset_hz / self.capture.sample_rate_hz();
        let corrected = |position: usize| {
            let sample = self.capture.samples.get(position.checked_add_signed(self.start)?)?;
            let phase = (radians_per_sample * position as f64 % TAU) as f32;
            Some(sample * Complex32::cis(-phase))
        };
        let positions = first..first + self.capture.samples_in(duration_ns);
        positions.map(|position| corrected(position).unwrap_or_default()).collect()
    }

    /// The FFT of a symbol that starts with a guard interval, and then lasts `duration_ns`.
    pub(crate) fn symbol(&self, start_ns: u64, guard_ns: u64, duration_ns: u64) -> Bins {
        // The burst is timed by its strongest path. The window starts inside the guard interval,
        // so that an earlier path or a drifting clock brings in nothing of the next symbol.
        let early_ns = guard_ns / 4;
        let mut bins = self.samples(start_ns + guard_ns - early_ns, duration_ns);
        bins.rotate_left(self.capture.samples_in(early_ns));
        let size = bins.len();
        self.capture.planner.borrow_mut().plan_fft_forward(size).process(&mut bins);
        Bins(bins.iter().map(|bin| bin / size as f32).collect())
    }
}

/// An FFT's output, in its natural order.
pub(crate) struct Bins(pub(crate) Vec<Complex32>);

impl Bins {
    pub(crate) fn at(&self, subcarrier: i16) -> Complex32 {
        self.0[bin_of(subcarrier, self.0.len())]
    }
}

/// Negative subcarriers are in the second half of an FFT.
pub(crate) fn bin_of(subcarrier: i16, size: usize) -> usize {
    subcarrier.rem_euclid(size as i16) as usize
}
