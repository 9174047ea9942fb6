//! From one symbol's bits to its points.

use crate::constellation::MAX_AXIS_BITS;
use crate::dcm::Replica;
use crate::layout::Layout;
use crate::rounds::{MAX_ROUND_AXES, Run, Section};
use crate::{Point, SymbolError};

/// The bits that are mapped at a time.
const CHUNK_BITS: usize = 2048;
const _: () = assert!(CHUNK_BITS >= MAX_ROUND_AXES * MAX_AXIS_BITS);

/// Those bits, packed, and a spare word so that an axis can always be read as two bytes.
pub(crate) type Chunk = [u8; CHUNK_BITS / 8 + 8];

/// Fills one symbol's `points`. `read(count, chunk)` puts its next bits at the start of `chunk`.
pub(crate) fn map_symbol(
    layout: &Layout,
    read: &mut dyn FnMut(usize, &mut Chunk) -> Result<(), SymbolError>,
    points: &mut [Point],
) -> Result<(), SymbolError> {
    let mut chunk: Chunk = [0; _];
    for section in Section::both(layout).into_iter().filter(|section| section.rounds > 0) {
        let most_rounds = CHUNK_BITS / section.stretch(0, 1).bits(layout);
        for first_round in (0..section.rounds).step_by(most_rounds) {
            let rounds = most_rounds.min(section.rounds - first_round);
            let stretch = section.stretch(first_round, rounds);
            read(stretch.bits(layout), &mut chunk)?;
            stretch.for_each_run(layout, |run| {
                for (stream, tones) in points.chunks_exact_mut(layout.tones()).enumerate() {
                    for &replica in Replica::all(layout) {
                        map_run(layout, run, stream, replica, &chunk, tones);
                    }
                }
            });
        }
    }
    Ok(())
}

/// Writes one replica of a run's points to one stream's `tones`.
fn map_run(
    layout: &Layout,
    run: &Run,
    stream: usize,
    replica: Replica,
    chunk: &Chunk,
    tones: &mut [Point],
) {
    let constellation = layout.constellations()[stream];
    let amplitude = 1.0 / constellation.root_power();
    let turn_bits = layout.turn_bits();
    let place_in_turn = layout.turn_bits_before(stream);
    let swaps_bits = replica.swaps_bits(layout);
    let signs = replica.signs(layout, run);
    let first_tone = replica.first_tone(layout, run);

    for index in 0..run.count {
        let mut point = [0.0; 2];
        for (axis, value) in point.iter_mut().enumerate().take(constellation.axes()) {
            let position = (run.slots[axis] + index * run.slot_step) * turn_bits + place_in_turn;
            let window = u16::from_le_bytes([chunk[position / 8], chunk[position / 8 + 1]]);
            let mut bits = (window >> (position % 8)) as u8;
            if swaps_bits {
                bits = (bits & 1) << 1 | bits >> 1 & 1;
            }
            *value = constellation.level(bits) * amplitude * signs[index % 2][axis];
        }
        tones[first_tone + index * run.tone_step] = point;
    }
}
