//! Prints the good frames of a recorded 802.11ax packet in hex, one a line. Its argument is a file
//! of equalised points, as pairs of little-endian `i16`.

use std::error::Error;

use wifi_ldpc::prelude::*;

// What the packet's preamble signalled.
const MCS: u8 = 2;
const STREAMS: u8 = 2;
const SYMBOLS: usize = 18;
const PADDING_FACTOR: u8 = 1;
const EXTRA_SYMBOL: bool = false;
/// The integer that stands for an amplitude of 1.
const SCALE: f32 = 362.0;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("give a file of points")?;
    let bytes = std::fs::read(path)?;
    let values: Vec<i16> = bytes.as_chunks().0.iter().copied().map(i16::from_le_bytes).collect();
    let points = Points::Fixed { points: values.as_chunks().0, scale: SCALE };

    let mode = Mode::he(MCS, 20)?.with_streams(STREAMS)?;
    let plan = Plan::from_signalled(mode, SYMBOLS, PADDING_FACTOR, EXTRA_SYMBOL)?;
    let received = receive(&plan, points, None)?;
    if !received.verdict().is_intact() {
        eprintln!("frames are missing");
    }

    for frame in received.good_frames() {
        for octet in frame {
            print!("{octet:02x}");
        }
        println!();
    }
    Ok(())
}
