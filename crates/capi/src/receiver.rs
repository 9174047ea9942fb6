//! The streaming packet receiver.

use std::ffi::c_char;

use codec::{Llrs, ppdu};
use wifi_ldpc_spec::{LlrUnits, WifiDecoder};

use crate::config::{Config, Outcome, Settings};
use crate::packet::Packet;
use crate::pointers::{Borrows, destroy, guard, on_the_heap};
use crate::status::{
    Failure, Fallible, Status, WIFI_LDPC_ERROR_NOT_STARTED, WRONG_LENGTH, check_length,
};
use crate::verdict::{Completed, Report, Verdict, check_psdu};

/// The LLRs whose units are converted at a time: a few codewords' worth.
const CONVERTED_LLRS: usize = 8192;

pub(crate) const NOT_STARTED: Failure = Failure(WIFI_LDPC_ERROR_NOT_STARTED);

/// A receiver of packets, one after another.
pub struct Receiver {
    inner: ppdu::Receiver<WifiDecoder>,
    units: LlrUnits,
    /// LLRs after a change of units. Its capacity is set at the start.
    floats: Vec<f32>,
    /// The packet, from its start until it is finished.
    plan: Option<ppdu::Plan>,
    llrs_left: usize,
    decoded: usize,
    guesses: usize,
    completed: Option<Completed>,
}

impl Receiver {
    fn push(&mut self, llrs: Llrs<'_>, into: &mut Destination<'_>) -> Fallible {
        let plan = self.plan.ok_or(NOT_STARTED)?;
        into.check(&plan)?;
        if self.completed.is_some() {
            return check_length(llrs.len(), 0);
        }
        self.decode(llrs, into)?;
        if self.llrs_left == 0 {
            let report = self.inner.finish()?;
            self.completed = Some(Completed::new(plan, report, into.psdu, self.guesses));
        }
        Ok(())
    }

    fn decode(&mut self, llrs: Llrs<'_>, into: &mut Destination<'_>) -> Fallible {
        let mut deliver = |codeword: ppdu::DecodedCodeword<'_>| {
            into.store(&codeword);
            self.decoded += 1;
            self.guesses += usize::from(codeword.outcome.guessed);
        };
        if llrs.is_empty() || llrs.len() > self.llrs_left {
            // There is nothing to convert. In pieces, too many LLRs would be taken in part.
            return Ok(self.inner.push(llrs, deliver)?);
        }
        let piece_length = if self.units.converts(llrs) { CONVERTED_LLRS } else { llrs.len() };
        for start in (0..llrs.len()).step_by(piece_length) {
            let end = llrs.len().min(start + piece_length);
            let piece = llrs.get(start..end).ok_or(WRONG_LENGTH)?;
            self.inner.push(self.units.convert_into(piece, &mut self.floats), &mut deliver)?;
            self.llrs_left -= piece.len();
        }
        Ok(())
    }
}

/// Makes a receiver, or stores null. `config` may be null for the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_new(
    config: *const Config,
    receiver: *mut *mut Receiver,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { wifi_ldpc_receiver_new_named(std::ptr::null(), config, receiver) }
}

/// As `wifi_ldpc_receiver_new`, with an algorithm as `wifi_ldpc_decoder_new_named` takes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_new_named(
    algorithm: *const c_char,
    config: *const Config,
    receiver: *mut *mut Receiver,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        borrows.create(receiver, |borrows| {
            let settings = Settings::new(borrows.text(algorithm)?, borrows.optional(config)?)?;
            let decoder = settings.packet_decoder()?;
            let may_convert = settings.units != LlrUnits::ByType;
            Ok(on_the_heap(|| Receiver {
                inner: ppdu::Receiver::new(decoder),
                units: settings.units,
                floats: Vec::with_capacity(if may_convert { CONVERTED_LLRS } else { 0 }),
                plan: None,
                llrs_left: 0,
                decoded: 0,
                guesses: 0,
                completed: None,
            }))
        })
    })
}

/// Frees a receiver. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_free(receiver: *mut Receiver) {
    // SAFETY: the header's contract.
    unsafe { destroy(receiver) }
}

/// Starts a packet, and drops any that was under way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_start(
    receiver: *mut Receiver,
    packet: *const Packet,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let receiver = borrows.exclusive(receiver)?;
        let packet = borrows.shared(packet)?;
        receiver.plan = None;
        receiver.decoded = 0;
        receiver.guesses = 0;
        receiver.completed = None;
        let plan = receiver.plan.insert(packet.plan()?);
        receiver.llrs_left = plan.n_avbits();
        receiver.inner.start(plan);
        Ok(())
    })
}

/// The caller's buffers for a packet's codewords.
pub(crate) struct Destination<'a> {
    pub(crate) psdu: &'a mut [u8],
    outcomes: &'a mut [Outcome],
}

impl Destination<'_> {
    /// Each buffer is a pointer and a length, as the header asks.
    pub(crate) unsafe fn new(
        borrows: &mut Borrows,
        psdu: (*mut u8, usize),
        outcomes: (*mut Outcome, usize),
    ) -> Fallible<Self> {
        // SAFETY: the caller vouches for them.
        unsafe {
            let psdu = borrows.output(psdu.0, psdu.1)?;
            Ok(Self { psdu, outcomes: borrows.output(outcomes.0, outcomes.1)? })
        }
    }

    pub(crate) fn check(&self, plan: &ppdu::Plan) -> Fallible {
        check_psdu(plan, self.psdu)?;
        if self.outcomes.is_empty() {
            Ok(())
        } else {
            check_length(self.outcomes.len(), plan.n_cw())
        }
    }

    pub(crate) fn store(&mut self, codeword: &ppdu::DecodedCodeword<'_>) {
        codeword.copy_to(self.psdu);
        if let Some(outcome) = self.outcomes.get_mut(codeword.index) {
            *outcome = codeword.outcome.into();
        }
    }
}

/// Each buffer is a pointer and a length, as the header asks.
unsafe fn push<'a, T: 'a>(
    receiver: *mut Receiver,
    llrs: (*const T, usize),
    psdu: (*mut u8, usize),
    outcomes: (*mut Outcome, usize),
) -> Status
where
    &'a [T]: Into<Llrs<'a>>,
{
    // SAFETY: the caller vouches for them.
    guard(|borrows| unsafe {
        let receiver = borrows.exclusive(receiver)?;
        let llrs = borrows.input(llrs.0, llrs.1)?;
        let mut into = Destination::new(borrows, psdu, outcomes)?;
        receiver.push(llrs.into(), &mut into)
    })
}

/// Takes the packet's next LLRs, a symbol's or all of them, without post-FEC padding. Each
/// codeword that they complete is decoded into its position in `psdu` and in `outcomes`.
///
/// Give the same buffers in each call: `psdu` with the packet's length, or up to the plan's
/// psdu_length, and `outcomes` with n_cw items or none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_push_f32(
    receiver: *mut Receiver,
    llrs: *const f32,
    llr_count: usize,
    psdu: *mut u8,
    psdu_bytes: usize,
    outcomes: *mut Outcome,
    outcome_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { push(receiver, (llrs, llr_count), (psdu, psdu_bytes), (outcomes, outcome_count)) }
}

/// As `wifi_ldpc_receiver_push_f32`, from `int8_t` LLRs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_push_i8(
    receiver: *mut Receiver,
    llrs: *const i8,
    llr_count: usize,
    psdu: *mut u8,
    psdu_bytes: usize,
    outcomes: *mut Outcome,
    outcome_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    unsafe { push(receiver, (llrs, llr_count), (psdu, psdu_bytes), (outcomes, outcome_count)) }
}

/// How many of the packet's codewords are decoded so far. 0 for a null pointer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_decoded(receiver: *const Receiver) -> usize {
    // SAFETY: the header's contract.
    unsafe { Borrows::default().shared(receiver) }.map_or(0, |receiver| receiver.decoded)
}

/// Ends the packet. If LLRs are still to come, it is `WIFI_LDPC_ERROR_LENGTH` and stays open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_finish(
    receiver: *mut Receiver,
    report: *mut Report,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let receiver = borrows.exclusive(receiver)?;
        let report = borrows.exclusive(report)?;
        receiver.plan.ok_or(NOT_STARTED)?;
        let Some(completed) = receiver.completed else {
            // The packet is short, or an error dropped it. The inner receiver knows which.
            return Err(receiver.inner.finish().err().map_or(WRONG_LENGTH, Failure::from));
        };
        *report = completed.report();
        receiver.plan = None;
        Ok(())
    })
}

/// Judges the frames of the packet that was just received into `psdu`. `verdict_size` is
/// `sizeof *verdict`. It is `WIFI_LDPC_ERROR_NOT_STARTED` from a start until that packet's last push.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_verdict(
    receiver: *const Receiver,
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
