//! Equalises the data symbols, and hands the library their points and weights.

use anyhow::{Result, ensure};
use rustfft::num_complex::Complex32;
use wifi_ldpc::Received;
use wifi_ldpc::signal::Preamble;
use wifi_ldpc::tones::{BinOrder, Tones};

use crate::channel::{self, HE_FFT_NS};
use crate::ofdm::{Bins, Burst};
use crate::pilots::{self, Symbol};

/// Decodes the data field that `preamble` announces.
pub(crate) fn decode(burst: &Burst<'_>, preamble: &Preamble) -> Result<Received> {
    check_supported(burst, preamble)?;
    let tones = preamble.tones()?;
    let gains = channel::estimate(burst, preamble);

    // The preamble knows where each symbol is, and steps over any midambles.
    let guard_ns = preamble.params().guard_interval_ns.into();
    let mut symbols: Vec<Symbol> = preamble
        .symbol_starts_ns()
        .map(|start_ns| Symbol { start_ns, bins: burst.symbol(start_ns, guard_ns, HE_FFT_NS) })
        .collect();
    pilots::correct(&mut symbols, &gains, &tones);

    // Zero forcing divides by the gain, so a point's SNR is in proportion to the gain squared.
    let gains = data_tones(&gains, &tones)?;
    let weights: Vec<f32> = gains.iter().map(Complex32::norm_sqr).collect();
    let mut points = Vec::new();
    for symbol in &symbols {
        let received = data_tones(&symbol.bins, &tones)?;
        points.extend(received.iter().zip(&gains).map(|(value, gain)| value / gain));
    }
    Ok(wifi_ldpc::receive(preamble.plan(), &points, Some(&weights))?)
}

fn data_tones(bins: &Bins, tones: &Tones) -> Result<Vec<Complex32>> {
    let mut data = vec![Complex32::ZERO; tones.data().len()];
    tones.extract(&bins.0, BinOrder::Natural, &mut data)?;
    Ok(data)
}

fn check_supported(burst: &Burst<'_>, preamble: &Preamble) -> Result<()> {
    let (packet_mhz, capture_mhz) = (preamble.bandwidth_mhz(), burst.capture.bandwidth_mhz);
    ensure!(
        packet_mhz == capture_mhz,
        "it is {packet_mhz} MHz wide, and the capture {capture_mhz}"
    );
    let streams = preamble.params().space_time_streams;
    ensure!(streams == 1, "it has {streams} space-time streams, and this receiver takes one");
    let last_start_ns = preamble.symbol_starts_ns().last().unwrap_or_default();
    ensure!(burst.reaches(last_start_ns + HE_FFT_NS), "the capture ends before the packet does");
    Ok(())
}
