//! From one symbol's bits to its points.

use crate::symbols::constellation::MAX_AXIS_BITS;
use crate::symbols::dcm::Replica;
use crate::symbols::layout::Layout;
use crate::symbols::rounds::{MAX_ROUND_AXES, Run, Section};
use crate::symbols::{Point, SymbolError};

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
    let levels = layout.constellations()[stream].unit_levels();
    let levels = match levels {
        &[a, b, c, d] if replica.swaps_bits(layout) => &[a, c, b, d],
        _ => levels,
    };
    let Some(mask) = levels.len().checked_sub(1) else { return };
    let level_at = |position: usize| {
        // The remainder changes nothing, but spares a check of bounds.
        let byte = position / 8 % (CHUNK_BITS / 8);
        let window = u16::from_le_bytes([chunk[byte], chunk[byte + 1]]);
        levels[usize::from(window >> (position % 8)) & mask]
    };
    let turn_bits = layout.turn_bits();
    let offset_in_turn = layout.turn_bits_before(stream);
    let [i_first, q_first] = [0, 1].map(|axis| run.slot(0, axis) * turn_bits + offset_in_turn);
    let round_bits = run.slots_in_round * turn_bits;

    let first_tone = replica.first_tone(layout, run);
    let points = tones[first_tone..].iter_mut().step_by(run.tone_step()).zip(0..run.count);
    if layout.axes() == 2 {
        for (point, index) in points {
            *point =
                [level_at(i_first + index * round_bits), level_at(q_first + index * round_bits)];
        }
    } else {
        for (point, index) in points {
            *point = [level_at(i_first + index * round_bits), 0.0];
        }
    }
    if replica != Replica::ORIGINAL {
        let signs = replica.signs(layout, run);
        for index in 0..run.count {
            let [i, q] = &mut tones[first_tone + index * run.tone_step()];
            *i *= signs[index % 2][0];
            *q *= signs[index % 2][1];
        }
    }
}
