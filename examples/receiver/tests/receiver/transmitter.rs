//! A plain HE transmitter, for packets of every kind that the receiver takes or skips.

use rustfft::FftPlanner;
use rustfft::num_complex::Complex32;
use wifi_ldpc::ppdu::Mode;
use wifi_ldpc::signal::{Preamble, PreambleParams};
use wifi_ldpc::{BitBuffer, Bits, transmit_frames};

use crate::sequences;

type Tone = (i16, Complex32);

struct Waveform {
    bandwidth_mhz: u16,
    samples: Vec<Complex32>,
    planner: FftPlanner<f32>,
}

impl Waveform {
    /// Appends a symbol with a mean power of 1.
    fn symbol(&mut self, tones: &[Tone], guard_ns: usize, duration_ns: usize) {
        let [guard, size] =
            [guard_ns, duration_ns].map(|ns| ns * usize::from(self.bandwidth_mhz) / 1000);
        let mut bins = vec![Complex32::ZERO; size];
        for &(bin, value) in tones {
            bins[bin.rem_euclid(size as i16) as usize] = value / (tones.len() as f32).sqrt();
        }
        self.planner.plan_fft_inverse(size).process(&mut bins);
        self.samples.extend(bins.iter().cycle().skip(size - guard % size).take(guard + size));
    }

    /// Appends a symbol that is the same in each 20 MHz.
    fn legacy_symbol(&mut self, tones: &[(i16, f32)], guard_ns: usize) {
        let count = self.bandwidth_mhz as i16 / 20;
        let mut copies = Vec::new();
        for subchannel in 0..count {
            let rotation = sequences::legacy_rotation(self.bandwidth_mhz, subchannel as usize);
            let centre = 64 * subchannel - 32 * (count - 1);
            copies.extend(tones.iter().map(|&(tone, sign)| (centre + tone, rotation * sign)));
        }
        self.symbol(&copies, guard_ns, 3200);
    }

    /// Appends the symbols of a signal field. Each has 48 or 52 coded bits.
    fn signal_field(&mut self, bits: &Bits, per_symbol: usize) {
        let delayed = |step: usize, delay| step.checked_sub(delay).is_some_and(|step| bits[step]);
        let output = |step, delays: [usize; 5]| {
            delays.iter().fold(false, |sum, &delay| sum ^ delayed(step, delay))
        };
        let steps = 0..bits.len();
        let coded: Vec<bool> = steps
            .flat_map(|step| [output(step, [0, 2, 3, 5, 6]), output(step, [0, 1, 2, 3, 6])])
            .collect();
        let (edge, columns): (i16, usize) = if per_symbol == 48 { (26, 16) } else { (28, 13) };
        for symbol in coded.chunks(per_symbol) {
            let by_columns =
                (0..columns).flat_map(|column| symbol.iter().skip(column).step_by(columns));
            let data = (-edge..=edge).filter(|tone| ![0, 7, 21].contains(&tone.abs()));
            let mut tones: Vec<_> =
                data.zip(by_columns.map(|&bit| if bit { 1.0 } else { -1.0 })).collect();
            tones.extend(sequences::LEGACY_PILOTS);
            tones.extend(sequences::EDGE_TONES.iter().filter(|_| edge == 26));
            self.legacy_symbol(&tones, 800);
        }
    }
}

/// The samples of one packet. Of several streams, only the first is sent.
pub(crate) fn packet(mode: Mode, params: PreambleParams, frames: &[Vec<u8>]) -> Vec<Complex32> {
    let sent = transmit_frames(mode, frames).unwrap();
    let preamble = Preamble::new(&sent.plan, params).unwrap();
    let bandwidth_mhz = preamble.bandwidth_mhz();
    let mut waveform = Waveform { bandwidth_mhz, samples: Vec::new(), planner: FftPlanner::new() };

    let stf_tones = (-24..=24).step_by(4).filter(|&tone| tone != 0);
    let stf: Vec<_> =
        stf_tones.zip([1., -1., 1., -1., -1., 1., -1., -1., 1., 1., 1., 1.]).collect();
    waveform.legacy_symbol(&stf, 4800);
    waveform.legacy_symbol(&sequences::legacy_ltf().collect::<Vec<_>>(), 4800);
    let rate_and_length = 0b1011 | u32::from(preamble.l_sig_length()) << 5;
    let l_sig = rate_and_length | (rate_and_length.count_ones() % 2) << 17;
    let l_sig: BitBuffer = (0..24).map(|bit| l_sig >> bit & 1 == 1).collect();
    waveform.signal_field(&l_sig, 48);
    waveform.signal_field(&l_sig, 48);
    waveform.signal_field(preamble.bits(), 52);
    // HE-STF has the same period as L-STF, and only sets a receiver's gain.
    waveform.legacy_symbol(&stf, 800);

    let (guard_ns, ltf_size) = (usize::from(params.guard_interval_ns), preamble.params().ltf_size);
    let ltf: Vec<Tone> =
        sequences::he_ltf(bandwidth_mhz, ltf_size).map(|(bin, sign)| (bin, sign.into())).collect();
    let tones = preamble.tones().unwrap();
    let per_symbol = sent.points.len() / sent.plan.n_sym();
    for (index, (points, start_ns)) in
        sent.points.chunks(per_symbol).zip(preamble.symbol_starts_ns()).enumerate()
    {
        while waveform.samples.len() < start_ns as usize * usize::from(bandwidth_mhz) / 1000 {
            waveform.symbol(&ltf, guard_ns, 3200 * usize::from(ltf_size));
        }
        let data = tones.data().zip(points.iter().map(|&[i, q]| Complex32::new(i, q)));
        let pilots = tones.pilots().zip(sequences::he_pilots(index).map(Complex32::from));
        waveform.symbol(&data.chain(pilots).collect::<Vec<_>>(), guard_ns, 12_800);
    }
    waveform.samples
}
