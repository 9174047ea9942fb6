//! Constellation points: the transmitter, and the streaming receiver.

use std::ffi::c_char;

use codec::ppdu;
use codec::symbols::{self, Layout, Point, Points, Transmitter};
use wifi_ldpc_spec::{LlrUnits, WifiDecoder};

use crate::config::{Config, Outcome, Settings};
use crate::packet::Packet;
use crate::pointers::{destroy, guard, on_the_heap};
use crate::receiver::{Destination, NOT_STARTED};
use crate::status::{Fallible, INVALID, Status, WRONG_LENGTH, check_length, narrow};
use crate::verdict::{Completed, Report, Verdict};

/// A receiver of packets from their points, one after another.
pub struct PointReceiver {
    inner: symbols::Receiver<WifiDecoder>,
    packet: Option<Progress>,
    completed: Option<Completed>,
}

/// The packet that is under way.
#[derive(Clone, Copy)]
struct Progress {
    plan: ppdu::Plan,
    points_per_symbol: usize,
    symbols_left: usize,
    guesses: usize,
}

/// The data tones of one stream in one symbol, with those that carry the copies of DCM and of EHT's
/// duplicate mode. 0 if the packet is null or has no such mode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_data_tone_count(packet: *const Packet) -> usize {
    // SAFETY: the header's contract.
    unsafe { layout_of(packet) }.map_or(0, |layout| layout.tones())
}

/// The points in one symbol: streams times data tones. 0 if the packet is null or has no such mode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_points_per_symbol(packet: *const Packet) -> usize {
    // SAFETY: the header's contract.
    unsafe { layout_of(packet) }.map_or(0, |layout| layout.points_per_symbol())
}

/// `packet` is null or valid, as the header asks.
unsafe fn layout_of(packet: *const Packet) -> Option<Layout> {
    let mut layout = None;
    guard(|borrows| {
        // SAFETY: the caller vouches for it.
        let mode = unsafe { borrows.shared(packet) }?.mode()?;
        layout = Some(Layout::new(&mode)?);
        Ok(())
    });
    layout
}

/// As `wifi_ldpc_transmit`, and on to the points of all n_sym symbols, with post-FEC padding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_transmit_points(
    packet: *const Packet,
    scrambler_seed: u32,
    service: u32,
    psdu: *const u8,
    psdu_bytes: usize,
    points: *mut f32,
    point_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let plan = borrows.shared(packet)?.plan()?;
        let psdu = borrows.input(psdu, psdu_bytes)?;
        let points = borrows.output(points.cast::<Point>(), point_count)?;
        let seed = narrow(scrambler_seed)?;
        let mut transmitter = Transmitter::with_service(&plan, seed, narrow(service)?, psdu)?;
        let per_symbol = transmitter.layout().points_per_symbol();
        check_length(points.len(), plan.n_sym().saturating_mul(per_symbol))?;
        for symbol in points.chunks_exact_mut(per_symbol) {
            transmitter.next_symbol(symbol)?;
        }
        Ok(())
    })
}

/// Makes a receiver of points, or stores null. `algorithm` and `config` are as for
/// `wifi_ldpc_decoder_new_named`, and either may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_point_receiver_new(
    algorithm: *const c_char,
    config: *const Config,
    receiver: *mut *mut PointReceiver,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        borrows.create(receiver, |borrows| {
            let settings = Settings::new(borrows.text(algorithm)?, borrows.optional(config)?)?;
            if settings.units != LlrUnits::ByType {
                return Err(INVALID);
            }
            let decoder = settings.packet_decoder()?;
            Ok(on_the_heap(|| PointReceiver {
                inner: symbols::Receiver::new(decoder),
                packet: None,
                completed: None,
            }))
        })
    })
}

/// Frees a receiver of points. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_point_receiver_free(receiver: *mut PointReceiver) {
    // SAFETY: the header's contract.
    unsafe { destroy(receiver) }
}

/// Starts a packet, and drops any that was under way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_point_receiver_start(
    receiver: *mut PointReceiver,
    packet: *const Packet,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let receiver = borrows.exclusive(receiver)?;
        let packet = borrows.shared(packet)?;
        receiver.packet = None;
        receiver.completed = None;
        let plan = packet.plan()?;
        let points_per_symbol = Layout::new(&plan.mode())?.points_per_symbol();
        receiver.inner.start(&plan)?;
        receiver.packet =
            Some(Progress { plan, points_per_symbol, symbols_left: plan.n_sym(), guesses: 0 });
        Ok(())
    })
}

impl PointReceiver {
    fn push(&mut self, points: Points<'_>, weights: &[f32], mut into: Destination<'_>) -> Fallible {
        let mut progress = self.packet.ok_or(NOT_STARTED)?;
        let per_symbol = progress.points_per_symbol;
        let symbol_count = points.len() / per_symbol;
        into.check(&progress.plan)?;
        check_length(points.len(), symbol_count.min(progress.symbols_left) * per_symbol)?;
        if ![0, per_symbol, points.len()].contains(&weights.len()) {
            return Err(WRONG_LENGTH);
        }

        // After an error among the symbols, the caller could not know where to carry on from.
        self.packet = None;
        for start in (0..points.len()).step_by(per_symbol) {
            let range = start..start + per_symbol;
            let symbol = points.get(range.clone()).ok_or(WRONG_LENGTH)?;
            // One symbol's worth of weights serves every symbol.
            let weights = weights.get(range).unwrap_or(weights);
            let weights = (!weights.is_empty()).then_some(weights);
            self.inner.push(symbol, weights, |codeword| {
                into.store(&codeword);
                progress.guesses += usize::from(codeword.outcome.guessed);
            })?;
        }
        progress.symbols_left -= symbol_count;
        if progress.symbols_left == 0 && self.completed.is_none() {
            let report = self.inner.finish()?;
            self.completed =
                Some(Completed::new(progress.plan, report, into.psdu, progress.guesses));
        }
        self.packet = Some(progress);
        Ok(())
    }
}

/// Takes the points of the packet's next symbols, one or more. `psdu` and `outcomes` are as for
/// `wifi_ldpc_receiver_push_f32`.
///
/// A weight is proportional to its point's signal-to-noise ratio, and 0 erases the point. Give
/// none, one for each point of a symbol, or one for each of these points.
///
/// A wrong length changes nothing. A NaN point, or a weight that is NaN or negative (which is
/// `WIFI_LDPC_ERROR_VALUE`), drops the packet.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_point_receiver_push_f32(
    receiver: *mut PointReceiver,
    points: *const f32,
    point_count: usize,
    weights: *const f32,
    weight_count: usize,
    psdu: *mut u8,
    psdu_bytes: usize,
    outcomes: *mut Outcome,
    outcome_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let points = Points::Float(borrows.input(points.cast(), point_count)?);
        let weights = borrows.input(weights, weight_count)?;
        let into = Destination::new(borrows, (psdu, psdu_bytes), (outcomes, outcome_count))?;
        borrows.exclusive(receiver)?.push(points, weights, into)
    })
}

/// As `wifi_ldpc_point_receiver_push_f32`, from integers. `scale` is the one that stands for an
/// amplitude of 1, such as 4096.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_point_receiver_push_i16(
    receiver: *mut PointReceiver,
    points: *const i16,
    point_count: usize,
    scale: f32,
    weights: *const f32,
    weight_count: usize,
    psdu: *mut u8,
    psdu_bytes: usize,
    outcomes: *mut Outcome,
    outcome_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let points = Points::Fixed { points: borrows.input(points.cast(), point_count)?, scale };
        let weights = borrows.input(weights, weight_count)?;
        let into = Destination::new(borrows, (psdu, psdu_bytes), (outcomes, outcome_count))?;
        borrows.exclusive(receiver)?.push(points, weights, into)
    })
}

/// Ends the packet. If symbols are still to come, it is `WIFI_LDPC_ERROR_LENGTH` and stays open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_point_receiver_finish(
    receiver: *mut PointReceiver,
    report: *mut Report,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let receiver = borrows.exclusive(receiver)?;
        let report = borrows.exclusive(report)?;
        receiver.packet.ok_or(NOT_STARTED)?;
        *report = receiver.completed.ok_or(WRONG_LENGTH)?.report();
        receiver.packet = None;
        Ok(())
    })
}

/// As `wifi_ldpc_receiver_verdict`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_point_receiver_verdict(
    receiver: *const PointReceiver,
    psdu: *const u8,
    psdu_bytes: usize,
    verdict: *mut Verdict,
    verdict_size: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let completed = borrows.shared(receiver)?.completed.ok_or(NOT_STARTED)?;
        let found = completed.verdict(borrows.input(psdu, psdu_bytes)?)?;
        borrows.growable(verdict, verdict_size, 1)?.write(0, found);
        Ok(())
    })
}
