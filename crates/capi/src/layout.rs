//! Where a packet's bits go: its users, its codewords, its symbols and its tones.

use codec::ppdu::{self, InitialDuration, ToneMapper};

use crate::packet::{Packet, WIFI_LDPC_EXTRA_OFF, WIFI_LDPC_EXTRA_ON};
use crate::pointers::{Growable, guard};
use crate::status::{Fallible, Status, check_length, narrow};

/// What happens to one codeword. It sends its data, then its parity less the punctured end, and
/// then those bits again from the start for `repeated` bits. It can grow.
#[repr(C)]
pub struct CodewordPlan {
    /// Scrambled data bits that it carries.
    pub data: u32,
    /// Zeros that fill its payload after the data, and are not sent.
    pub shortened: u32,
    /// Parity bits that are sent.
    pub parity: u32,
    /// The last parity bits, which are not sent.
    pub punctured: u32,
    /// Bits that are sent again.
    pub repeated: u32,
}

// SAFETY: its fields are all of one size.
unsafe impl Growable for CodewordPlan {
    const FIRST_SIZE: usize = 20;
}

/// The plan of each of a packet's n_cw codewords. `plan_size` is `sizeof *plans`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_codeword_plans(
    packet: *const Packet,
    plans: *mut CodewordPlan,
    plan_size: usize,
    plan_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let plan = borrows.shared(packet)?.plan()?;
        let mut plans = borrows.growable(plans, plan_size, plan_count)?;
        check_length(plan_count, plan.n_cw())?;
        for (index, codeword) in plan.codewords().enumerate() {
            let codeword = CodewordPlan {
                data: codeword.data as u32,
                shortened: codeword.shortened as u32,
                parity: codeword.parity as u32,
                punctured: codeword.punctured as u32,
                repeated: codeword.repeated as u32,
            };
            plans.write(index, codeword);
        }
        Ok(())
    })
}

/// Writes `values`, of which there must be just `count`.
fn fill(output: &mut [u32], count: usize, values: impl Iterator<Item = usize>) -> Fallible {
    check_length(output.len(), count)?;
    for (slot, value) in output.iter_mut().zip(values) {
        *slot = value as u32;
    }
    Ok(())
}

/// The coded bits in each of a packet's n_sym symbols, without post-FEC padding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_symbol_bits(
    packet: *const Packet,
    bits: *mut u32,
    symbol_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let plan = borrows.shared(packet)?.plan()?;
        fill(borrows.output(bits, symbol_count)?, plan.n_sym(), plan.symbols())
    })
}

/// The length of `wifi_ldpc_tone_map`'s map, or 0 if the packet is null or has no such mode. It is
/// the data tones of one stream in one symbol, except in EHT's duplicate mode, MCS 14, where it is
/// half of them. To size a buffer of points, use `wifi_ldpc_points_per_symbol`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_tone_count(packet: *const Packet) -> usize {
    let mut count = 0;
    guard(|borrows| {
        // SAFETY: the header's contract.
        let mode = unsafe { borrows.shared(packet) }?.mode()?;
        count = ToneMapper::new(&mode)?.tone_count();
        Ok(())
    });
    count
}

/// The LDPC tone mapper: point i of a stream's symbol goes on the data tone `tones[i]`, counted
/// from the lowest frequency. In EHT MCS 14 it maps the lower half of the data tones, which the
/// upper half repeats. The packet needs no length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_tone_map(
    packet: *const Packet,
    tones: *mut u32,
    tone_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let mapper = ToneMapper::new(&borrows.shared(packet)?.mode()?)?;
        fill(borrows.output(tones, tone_count)?, mapper.tone_count(), mapper.tones())
    })
}

/// How long a BCC user needs a multi-user packet to last, for `wifi_ldpc_align_users`: its
/// N_SYM,init and its initial padding factor. `user` has its mode and its APEP_LENGTH. `encoders`
/// is N_ES, which is 1, or up to 12 in VHT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_bcc_user_duration(
    user: *const Packet,
    encoders: u32,
    symbols: *mut u32,
    padding_factor: *mut u32,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let user = borrows.shared(user)?;
        let symbols = borrows.exclusive(symbols)?;
        let padding_factor = borrows.exclusive(padding_factor)?;
        let needed =
            InitialDuration::of_bcc_user(user.mode()?, user.length as usize, encoders as usize)?;
        *symbols = needed.symbols as u32;
        *padding_factor = needed.padding_factor.into();
        Ok(())
    })
}

/// Gives the LDPC users of one multi-user packet a common duration: that of the longest, with the
/// extra symbol if any of them then needs it. It sets their `symbols`, `padding_factor` and
/// `extra`, and after an error it has changed nothing.
///
/// With BCC users too, give what `wifi_ldpc_bcc_user_duration` says of the longest of them.
/// Without any, give 0 for both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_align_users(
    users: *mut Packet,
    user_count: usize,
    least_symbols: u32,
    least_padding_factor: u32,
) -> Status {
    guard(|borrows| {
        // SAFETY: the header's contract.
        let users = unsafe { borrows.output(users, user_count) }?;
        let mut plans = users.iter().map(Packet::plan).collect::<Result<Vec<_>, _>>()?;
        if least_symbols == 0 {
            ppdu::Plan::align_users(&mut plans)?;
        } else {
            let padding_factor = narrow(least_padding_factor)?;
            let least = InitialDuration { symbols: least_symbols as usize, padding_factor };
            ppdu::Plan::align_users_to(&mut plans, least)?;
        }
        for (user, plan) in users.iter_mut().zip(plans) {
            user.symbols = plan.n_sym() as u32;
            user.padding_factor = plan.padding_factor().into();
            user.extra = if plan.extra() { WIFI_LDPC_EXTRA_ON } else { WIFI_LDPC_EXTRA_OFF };
        }
        Ok(())
    })
}
