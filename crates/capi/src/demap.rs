//! From points to LLRs, for a decoder of the caller's.

use codec::symbols::{Layout, Point, Points};

use crate::packet::Packet;
use crate::pointers::guard;
use crate::status::{Fallible, Status, check_length};

/// Writes the max-log LLRs of any number of whole symbols: n_cbps for each, in the order of the coded
/// bits. Post-FEC padding is among them, and `wifi_ldpc_symbol_bits` says how many come before it.
/// The packet needs no length.
///
/// There are no weights, or one for each stream and tone, or one for each point. If each is its
/// point's signal-to-noise ratio, these are true LLRs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_demap_f32(
    packet: *const Packet,
    points: *const f32,
    point_count: usize,
    weights: *const f32,
    weight_count: usize,
    llrs: *mut f32,
    llr_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let packet = borrows.shared(packet)?;
        let points = Points::Float(borrows.input(points.cast::<Point>(), point_count)?);
        demap(
            packet,
            points,
            borrows.input(weights, weight_count)?,
            borrows.output(llrs, llr_count)?,
        )
    })
}

/// The same for points in which `scale` stands for an amplitude of 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_demap_i16(
    packet: *const Packet,
    points: *const i16,
    point_count: usize,
    scale: f32,
    weights: *const f32,
    weight_count: usize,
    llrs: *mut f32,
    llr_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let packet = borrows.shared(packet)?;
        let points = Points::Fixed { points: borrows.input(points.cast(), point_count)?, scale };
        demap(
            packet,
            points,
            borrows.input(weights, weight_count)?,
            borrows.output(llrs, llr_count)?,
        )
    })
}

fn demap(packet: &Packet, points: Points<'_>, weights: &[f32], llrs: &mut [f32]) -> Fallible {
    let layout = Layout::new(&packet.mode()?)?;
    let per_symbol = layout.points_per_symbol();
    let symbols = points.len() / per_symbol;
    check_length(points.len(), symbols * per_symbol)?;
    check_length(llrs.len(), symbols.saturating_mul(layout.bits_per_symbol()))?;
    if !weights.is_empty() && weights.len() != per_symbol {
        check_length(weights.len(), points.len())?;
    }
    for (symbol, llrs) in llrs.chunks_exact_mut(layout.bits_per_symbol()).enumerate() {
        let range = symbol * per_symbol..(symbol + 1) * per_symbol;
        let Some(points) = points.get(range.clone()) else { break };
        // One symbol's weights serve every symbol.
        let weights = weights.get(range).unwrap_or(weights);
        layout.demap(points, (!weights.is_empty()).then_some(weights), llrs)?;
    }
    Ok(())
}
