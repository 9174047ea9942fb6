//! A packet's stages from its coded bits to its constellation points.
//!
//! The post-FEC filler is the transmitter's choice, so a value that depends on it is not judged.
//! Those values are found by running the stages again with every filler bit inverted.

use wifi_ldpc::ppdu::Plan;
use wifi_ldpc::symbols::{Layout, Transmitter};
use wifi_ldpc::{BitBuffer, Bits};

use crate::VectorError;
use crate::field::{Field, Positions, Type};

/// What a stage gives for a whole packet.
#[derive(Clone, Debug)]
pub enum StageValues {
    /// Bits.
    Bits(BitBuffer),
    /// Whole levels, I and then Q, each as a two's complement octet.
    Levels(Vec<u8>),
}

/// The stages from a packet's coded bits to its points, by name, for a trace.
///
/// # Errors
/// If the mode is raw, or `coded` does not fit the plan.
pub fn traced_points(plan: &Plan, coded: &Bits) -> Result<[(String, StageValues); 5], VectorError> {
    let stages = stages_of(plan, Layout::new(&plan.mode())?, &padded(plan, coded)?)?;
    Ok(stages.map(|Field { name, positions, values, .. }| {
        let values = values.into_iter();
        let values = match positions {
            Positions::Points { .. } => {
                StageValues::Levels(values.map(|level| level as u8).collect())
            }
            _ => StageValues::Bits(values.map(|bit| bit == 1).collect()),
        };
        (name, values)
    }))
}

/// The five stages, the earliest first.
pub(crate) fn point_stages(plan: &Plan, coded: &Bits) -> Result<[Field; 5], VectorError> {
    let layout = Layout::new(&plan.mode())?;
    let ours = padded(plan, coded)?;
    // Inverting the coded bits and then everything leaves only the filler inverted.
    let other_filler = !padded(plan, &!coded.to_bitvec())?;

    let mut stages = stages_of(plan, layout, &ours)?;
    for (stage, other) in stages.iter_mut().zip(stages_of(plan, layout, &other_filler)?) {
        stage.free = stage.values.iter().zip(&other.values).map(|(a, b)| a != b).collect();
    }
    Ok(stages)
}

/// Every symbol's bits, with the post-FEC padding.
fn padded(plan: &Plan, coded: &Bits) -> Result<BitBuffer, VectorError> {
    let mut transmitter = Transmitter::from_coded(plan, coded)?;
    let symbol_bits = transmitter.layout().bits_per_symbol();
    let mut padded = BitBuffer::repeat(false, plan.n_sym() * symbol_bits);
    for start in (0..padded.len()).step_by(symbol_bits) {
        transmitter.next_symbol_bits(&mut padded[start..start + symbol_bits])?;
    }
    Ok(padded)
}

fn stages_of(plan: &Plan, layout: Layout, padded: &Bits) -> Result<[Field; 5], VectorError> {
    let symbol_bits = layout.bits_per_symbol();
    let mut streams = padded.to_bitvec();
    let mut segments = padded.to_bitvec();
    let mut constellation = Vec::new();
    let mut points = Vec::new();
    for start in (0..padded.len()).step_by(symbol_bits) {
        let symbol = start..start + symbol_bits;
        let bits = &padded[symbol.clone()];
        layout.parse_streams(bits, &mut streams[symbol.clone()])?;
        layout.parse_segments(bits, &mut segments[symbol])?;
        constellation.extend(levels(plan, layout.without_tone_mapper(), bits)?);
        points.extend(levels(plan, layout, bits)?);
    }

    let bit_field = |name, bits| Field::bits(name, Positions::Symbols { bits: symbol_bits }, bits);
    let positions = Positions::Points { streams: layout.streams(), tones: layout.tones() };
    let point_field = |name, levels| Field::new(name, Type::Signed(8), positions.clone(), levels);
    Ok([
        bit_field("padded", padded),
        bit_field("streams", &streams),
        bit_field("segments", &segments),
        point_field("constellation", constellation),
        point_field("points", points),
    ])
}

/// One symbol's I and Q as whole levels, ±1, ±3 and so on, which do not depend on a number format.
fn levels(plan: &Plan, layout: Layout, bits: &Bits) -> Result<Vec<i8>, VectorError> {
    let mut points = vec![[0.0; 2]; layout.points_per_symbol()];
    layout.map(bits, &mut points)?;
    let mut levels = Vec::new();
    for (stream, point_bits) in points.chunks(layout.tones()).zip(plan.mode().bits_per_point()) {
        // The mean power of whole levels, which the points have been brought down from.
        let power = if point_bits == 1 { 1 } else { 2 * ((1 << point_bits) - 1) / 3 };
        let gain = (power as f32).sqrt();
        levels.extend(stream.as_flattened().iter().map(|axis| (axis * gain).round() as i8));
    }
    Ok(levels)
}
