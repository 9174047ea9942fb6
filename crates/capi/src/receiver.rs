//! The streaming packet receiver.

use codec::{Code, Llrs, ppdu};
use wifi_ldpc_spec::WifiDecoder;

use crate::config::{Config, Outcome, new_decoder};
use crate::packet::Packet;
use crate::pointers::{create, destroy, exclusive, input, output, shared};
use crate::status::{Failure, Status, WIFI_LDPC_ERROR_LENGTH, WIFI_LDPC_ERROR_NOT_STARTED, guard};

/// A receiver of packets, one after another.
pub struct Receiver {
    inner: ppdu::Receiver<WifiDecoder>,
    plan: Option<ppdu::Plan>,
    decoded: usize,
}

/// How a whole packet went.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Report {
    /// 1 if every codeword converged and the scrambler seed is valid, or 0.
    pub success: u32,
    /// Codewords that did not converge.
    pub failed_codewords: u32,
    /// Iterations over all codewords.
    pub iterations: u32,
    /// The transmitter's seed, or 0.
    pub scrambler_seed: u32,
    /// The descrambled SERVICE field.
    pub service: u32,
}

/// Makes a receiver, or stores null. `config` may be null for the default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_new(
    config: *const Config,
    receiver: *mut *mut Receiver,
) -> Status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        create(receiver, || {
            Ok(Receiver {
                inner: ppdu::Receiver::new(new_decoder(Code::ALL[0], config)?),
                plan: None,
                decoded: 0,
            })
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
    guard(|| {
        // SAFETY: the header's contract.
        let (receiver, packet) = unsafe { (exclusive(receiver)?, shared(packet)?) };
        (receiver.plan, receiver.decoded) = (None, 0);
        receiver.inner.start(receiver.plan.insert(packet.plan()?));
        Ok(())
    })
}

/// The pointers are as the header asks.
unsafe fn push<'a, T: 'a>(
    receiver: *mut Receiver,
    llrs: (*const T, usize),
    psdu: (*mut u8, usize),
    outcomes: (*mut Outcome, usize),
) -> Status
where
    &'a [T]: Into<Llrs<'a>>,
{
    guard(|| {
        // SAFETY: the caller vouches for them.
        let (Receiver { inner, plan, decoded }, llrs) =
            unsafe { (exclusive(receiver)?, input(llrs.0, llrs.1)?) };
        // SAFETY: the caller vouches for them.
        let (psdu, outcomes) =
            unsafe { (output(psdu.0, psdu.1, llrs)?, output(outcomes.0, outcomes.1, llrs)?) };
        let plan = plan.ok_or(Failure(WIFI_LDPC_ERROR_NOT_STARTED))?;
        if !(plan.length()..=plan.psdu_length()).contains(&psdu.len())
            || ![0, plan.n_cw()].contains(&outcomes.len())
        {
            return Err(Failure(WIFI_LDPC_ERROR_LENGTH));
        }
        Ok(inner.push(llrs, |codeword| {
            codeword.copy_to(psdu);
            *decoded += 1;
            if let Some(outcome) = outcomes.get_mut(codeword.index) {
                *outcome = codeword.outcome.into();
            }
        })?)
    })
}

/// Takes the packet's next LLRs, a symbol's or all of them, without post-FEC padding. Each
/// codeword that they complete is decoded into its place in `psdu` and in `outcomes`.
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

/// As `wifi_ldpc_receiver_push_f32`, from LLRs in the decoder's units.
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
    unsafe { shared(receiver) }.map_or(0, |receiver| receiver.decoded)
}

/// Ends the packet. If LLRs are still to come, it is `WIFI_LDPC_ERROR_LENGTH` and stays open.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_receiver_finish(
    receiver: *mut Receiver,
    report: *mut Report,
) -> Status {
    guard(|| {
        // SAFETY: the header's contract.
        let (receiver, report) = unsafe { (exclusive(receiver)?, exclusive(report)?) };
        let found = receiver
            .plan
            .ok_or(Failure(WIFI_LDPC_ERROR_NOT_STARTED))
            .and_then(|_| Ok(receiver.inner.finish()?))?;
        *report = Report {
            success: found.is_success().into(),
            failed_codewords: found.failed_codewords as u32,
            iterations: found.iterations.try_into().unwrap_or(u32::MAX),
            scrambler_seed: found.scrambler_seed.unwrap_or(0).into(),
            service: found.service.into(),
        };
        Ok(())
    })
}
