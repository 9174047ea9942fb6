//! The example receiver as a program: on other people's waveforms, and on our own of every kind.

mod air;
#[path = "../../src/sequences.rs"]
mod sequences;
mod transmitter;

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use rustfft::num_complex::Complex32;
use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Width, fcs, fcs_is_valid};
use wifi_ldpc::signal::PreambleParams;
use wifi_ldpc_formats::pcap;

use crate::air::Air;
use crate::transmitter::packet;

/// Three paths, of which the first is not the strongest.
const ECHOES: [(usize, f32, f32); 3] = [(0, 0.6, 0.4), (100, 1.0, 2.0), (350, 0.3, -1.0)];

/// The frames that the receiver finds, and what it says.
fn receive(air: &Air) -> (Vec<Vec<u8>>, String) {
    let folder = tempfile::tempdir().unwrap();
    let (capture, frames) = (folder.path().join("capture.cf32"), folder.path().join("frames.pcap"));
    let values = air.samples.iter().flat_map(|sample| [sample.re, sample.im]);
    std::fs::write(&capture, values.flat_map(f32::to_le_bytes).collect::<Vec<u8>>()).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_wifi-ldpc-receiver"));
    command
        .args(["--bandwidth", &air.bandwidth_mhz.to_string()])
        .arg(capture)
        .arg("-o")
        .arg(&frames);
    let output = command.output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{said}");
    (pcap::read(&std::fs::read(frames).unwrap()).unwrap().frames, said)
}

fn frame(length: usize, first: u8) -> Vec<u8> {
    let body: Vec<u8> = (first..=255).cycle().take(length).collect();
    [&body[..], &fcs(&body)].concat()
}

fn training(ltf_size: u8, guard_interval_ns: u16) -> PreambleParams {
    let mut params = PreambleParams::default();
    (params.ltf_size, params.guard_interval_ns) = (ltf_size, guard_interval_ns);
    params
}

/// A capture from the outside vectors, unless their folder is absent.
fn outside(name: &str) -> Option<Vec<Complex32>> {
    let beside = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    let folder = std::env::var_os("WIFI_LDPC_SHARED").map_or(beside, PathBuf::from);
    if !folder.join("vectors").is_dir() {
        // Written directly, as the test harness hides `eprintln!`.
        let notice = format!("NOT CHECKED: {name}, as the outside vectors are absent\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
        return None;
    }
    let bytes = std::fs::read(folder.join(format!("vectors/samples/{name}.cf32"))).unwrap();
    let values: Vec<f32> =
        bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
    Some(values.chunks(2).map(|pair| Complex32::new(pair[0], pair[1])).collect())
}

#[test]
fn outside_captures_decode_as_they_are_and_three_times_over_a_bad_link() {
    for (name, mhz, octets, last_four) in [
        ("chip-he80-mcs1", 80, 1768, [0xf8, 0x03, 0x18, 0x3a]),
        ("ni-he20-mcs0", 20, 4130, [0xc4, 0x25, 0xfb, 0x08]),
        ("ni-he40-mcs0", 40, 4130, [0xc4, 0x25, 0xfb, 0x08]),
    ] {
        let Some(samples) = outside(name) else { return };
        let mut unchanged = Air::new(mhz, 1);
        unchanged.samples.clone_from(&samples);
        let thrice = (0..3).fold(Air::new(mhz, 1), |air, _| air.packet(&samples, 1.0).silence(333));
        let spoilt = thrice.paths(&ECHOES).carrier_offset(-60e3).noise(12.0);
        for (air, count) in [(unchanged, 1), (spoilt, 3)] {
            let (frames, said) = receive(&air);
            assert_eq!(frames.len(), count, "{name}: {said}");
            for frame in frames {
                assert!(
                    frame.len() == octets && frame.ends_with(&last_four) && fcs_is_valid(&frame)
                );
            }
        }
    }
}

#[test]
fn every_width_and_training_field_decodes_over_a_bad_link() {
    let links = [(1, 800, 7), (2, 800, 11), (2, 1600, 9), (4, 800, 10), (4, 3200, 11)];
    for (mhz, offset_hz) in [(20, 60e3), (40, -60e3), (80, 230e3)] {
        let (mut air, mut sent) = (Air::new(mhz, 2), Vec::new());
        for (ltf_size, guard_ns, mcs) in links {
            let frames = [frame(1500, mcs), frame(40, ltf_size)];
            let samples =
                packet(Mode::he(mcs, mhz).unwrap(), training(ltf_size, guard_ns), &frames);
            air = air.packet(&samples, 1.0).silence(321);
            sent.extend(frames);
        }
        let (frames, said) = receive(&air.paths(&ECHOES).carrier_offset(offset_hz).noise(36.0));
        assert!(frames == sent, "{mhz} MHz: {said}");
    }
}

#[test]
fn long_packets_decode_with_midambles_dcm_and_a_drifting_clock() {
    let with_dcm =
        Mode::new(ModeParams::new(Format::He, 4, Width::Mhz(20)).with_dcm(true)).unwrap();
    let mut midambles = training(2, 800);
    midambles.midamble_period = 10;
    let sent = [frame(9000, 1)];
    for (params, ppm) in [(training(2, 800), 40.0), (midambles, -40.0)] {
        let air = Air::new(20, 3).packet(&packet(with_dcm, params, &sent), 1.0).silence(9);
        let (frames, said) = receive(&air.clock_offset(ppm).carrier_offset(60e3).noise(14.0));
        assert!(frames == sent, "{said}");
    }
}

#[test]
fn weak_and_strong_packets_decode_back_to_back() {
    let sent = [frame(100, 1)];
    let samples = packet(Mode::he(0, 20).unwrap(), training(2, 800), &sent);
    let powers = [1.0, 1e4, 1.0, 1.0, 30.0, 1.0];
    let air = powers.into_iter().fold(Air::new(20, 4), |air, power| air.packet(&samples, power));
    let (frames, said) = receive(&air.carrier_offset(60e3).noise(5.0));
    assert_eq!(frames.len(), powers.len(), "{said}");
}

#[test]
fn other_packets_are_skipped_with_the_reason() {
    let sent = [frame(300, 1)];
    let plain = training(2, 800);
    let mut extended_range = plain;
    extended_range.extended_range = true;
    let he = Mode::he(1, 20).unwrap();
    let good = packet(he, plain, &sent);
    // Without RL-SIG, which is the 80 samples from 20 µs on.
    let not_repeated = [&good[..400], &good[480..]].concat();
    let mut air = Air::new(20, 5).packet(&not_repeated, 1.0);
    for (mode, params) in [
        (he.with_streams(2).unwrap(), plain),
        (he, extended_range),
        (Mode::eht(1, 20).unwrap(), plain),
    ] {
        air = air.packet(&packet(mode, params, &sent), 1.0).silence(100);
    }
    let (frames, said) = receive(&air.packet(&good, 1.0).packet(&good[..1500], 1.0).noise(20.0));
    assert!(frames == sent);
    let reasons =
        ["legacy, HT or VHT", "2 space-time", "extended-range", "EHT", "1 of 1", "ends before"];
    assert_eq!(said.lines().count(), reasons.len(), "{said}");
    assert!(said.lines().zip(reasons).all(|(line, reason)| line.contains(reason)), "{said}");
}

#[test]
fn noise_silence_and_nothing_give_an_empty_capture() {
    let mut not_numbers = Air::new(40, 6).silence(5000).noise(0.0);
    not_numbers.samples[2000].re = f32::NAN;
    for air in [
        Air::new(20, 6).silence(400_000).noise(0.0),
        Air::new(80, 6).silence(400_000).noise(-60.0),
        Air::new(20, 6).silence(5000),
        Air::new(20, 6),
        not_numbers,
    ] {
        assert_eq!(receive(&air), (Vec::new(), "no packet was found\n".to_owned()));
    }
}
