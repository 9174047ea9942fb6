//! An 802.11ax receiver for one antenna, from samples to a pcap file.
//!
//! It shows how a PHY embeds `wifi-ldpc`. Read the stages in this order:
//!
//! | Module | Its job |
//! |---|---|
//! | [`detect`] | Finds each packet, its start and its frequency offset |
//! | [`ofdm`] | Turns a symbol's samples into FFT bins |
//! | [`signal`], [`bcc`] | Decode L-SIG and HE-SIG-A, from which the library makes a plan |
//! | [`channel`] | Estimates the channel |
//! | [`pilots`] | Tracks the phase and the sample clock |
//! | [`data`] | Equalises the data symbols, and hands the library points and weights |

mod bcc;
mod channel;
mod data;
mod detect;
mod ofdm;
mod pilots;
mod sequences;
mod signal;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rustfft::num_complex::Complex32;
use wifi_ldpc::Received;
use wifi_ldpc::signal::Preamble;
use wifi_ldpc_formats::pcap;

use crate::ofdm::{Burst, Capture};

/// Decode the HE single-user LDPC packets in one antenna's samples, and write their good frames
#[derive(Parser)]
struct Options {
    /// The channel's width, which is also the sample rate in MHz
    #[arg(long, value_name = "MHZ", value_parser = PossibleValuesParser::new(["20", "40", "80"]).try_map(|mhz| mhz.parse::<u16>()))]
    bandwidth: u16,
    /// The samples: pairs of little-endian f32, I and then Q
    capture: PathBuf,
    /// The pcap file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let capture = Capture::new(read_samples(&options.capture)?, options.bandwidth);
    let is_same_file =
        fs::canonicalize(&options.output).ok() == options.capture.canonicalize().ok();
    ensure!(!is_same_file, "the output would overwrite the capture");

    let mut file = Vec::new();
    let mut writer = pcap::Writer::new(&mut file)?;
    let bursts = detect::bursts(&capture);
    for burst in &bursts {
        let time = Duration::from_nanos(burst.start_ns());
        eprint!("{:.1} µs: ", time.as_secs_f64() * 1e6);
        match receive(burst) {
            Ok((preamble, received)) => {
                eprintln!("{}", describe(burst, &preamble, &received));
                let (plan, preamble) = (preamble.plan(), Some(&preamble));
                let good_frames = received.frames().filter(|frame| frame.fcs_ok);
                writer.write_packet(
                    &pcap::Packet { plan, preamble, time: Some(time) },
                    good_frames,
                )?;
            }
            Err(reason) => eprintln!("skipped: {reason}"),
        }
    }
    if bursts.is_empty() {
        eprintln!("no packet was found");
    }
    fs::write(&options.output, file).with_context(|| options.output.display().to_string())
}

/// Decodes one packet, or says why it is skipped.
fn receive(burst: &Burst<'_>) -> Result<(Preamble, Received)> {
    let preamble = signal::decode(burst)?;
    let received = data::decode(burst, &preamble)?;
    Ok((preamble, received))
}

fn describe(burst: &Burst<'_>, preamble: &Preamble, received: &Received) -> String {
    format!(
        "HE MCS {}, {} symbols, {:.1} kHz off, {} of {} frames good{}",
        preamble.mode_params().mcs,
        preamble.plan().n_sym(),
        burst.offset_hz / 1e3,
        received.verdict().good_frames,
        received.verdict().frames,
        if received.is_success() { "" } else { ", and some codewords failed" },
    )
}

fn read_samples(path: &Path) -> Result<Vec<Complex32>> {
    let bytes = fs::read(path).with_context(|| path.display().to_string())?;
    let values = bytes.as_chunks().0.as_chunks().0.iter();
    let samples =
        values.map(|&[i, q]| Complex32::new(f32::from_le_bytes(i), f32::from_le_bytes(q)));
    // One NaN would spread through every sum that it enters.
    Ok(samples.map(|sample| if sample.is_finite() { sample } else { Complex32::ZERO }).collect())
}
