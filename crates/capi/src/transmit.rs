//! From a PSDU to coded bits, whole or stage by stage.

use codec::Bits;
use codec::ppdu::{self, Scrambler, SeedSpelling};

use crate::packet::{Packet, format_of};
use crate::pointers::guard;
use crate::status::{Fallible, INVALID, Status, check_length, narrow};

/// EHT's seed as this library takes it: the sequence's first 11 bits, with the first on top.
pub const WIFI_LDPC_SEED_FIRST_BIT_HIGHEST: u32 = 0;
/// The same bits with the first lowest, as in SCRAMBLER_INITIAL_VALUE.
pub const WIFI_LDPC_SEED_FIRST_BIT_LOWEST: u32 = 1;
/// The register before the first clock, with x11 on top.
pub const WIFI_LDPC_SEED_REGISTER: u32 = 2;

/// The `count` bits that `bytes` must just hold, after clearing the last byte.
fn coded_bits(bytes: &mut [u8], count: usize) -> Fallible<&mut Bits> {
    check_length(bytes.len(), count.div_ceil(8))?;
    if let Some(last) = bytes.last_mut() {
        *last = 0;
    }
    Ok(&mut Bits::from_slice_mut(bytes)[..count])
}

/// Scrambles, encodes and rate-matches a PSDU into (n_avbits + 7) / 8 bytes. The seed is 1 to
/// 127, or to 2047 for EHT. `service` is the SERVICE field, which is 0 but for VHT's CRC.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_transmit(
    packet: *const Packet,
    scrambler_seed: u32,
    service: u32,
    psdu: *const u8,
    psdu_bytes: usize,
    coded: *mut u8,
    coded_bytes: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let plan = borrows.shared(packet)?.plan()?;
        let psdu = borrows.input(psdu, psdu_bytes)?;
        let coded = coded_bits(borrows.output(coded, coded_bytes)?, plan.n_avbits())?;
        let seed = narrow(scrambler_seed)?;
        Ok(ppdu::transmit_with_service(&plan, seed, narrow(service)?, psdu, coded)?)
    })
}

/// As `wifi_ldpc_transmit`, from n_pld bits that are padded and scrambled already.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_encode_scrambled(
    packet: *const Packet,
    scrambled: *const u8,
    scrambled_bytes: usize,
    coded: *mut u8,
    coded_bytes: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let plan = borrows.shared(packet)?.plan()?;
        let scrambled = borrows.input(scrambled, scrambled_bytes)?;
        check_length(scrambled.len(), plan.n_pld().div_ceil(8))?;
        let coded = coded_bits(borrows.output(coded, coded_bytes)?, plan.n_avbits())?;
        Ok(ppdu::encode_scrambled(&plan, &Bits::from_slice(scrambled)[..plan.n_pld()], coded)?)
    })
}

/// Scrambles or descrambles bits in place, from the start of a packet in a `WIFI_LDPC_FORMAT_`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_scramble(
    format: u32,
    scrambler_seed: u32,
    bits: *mut u8,
    bit_bytes: usize,
) -> Status {
    guard(|borrows| {
        // SAFETY: the header's contract.
        let bytes = unsafe { borrows.output(bits, bit_bytes) }?;
        let mut scrambler = Scrambler::new(format_of(format)?, narrow(scrambler_seed)?)?;
        // On 32 bits, a large buffer has more bits than one `Bits` can count.
        for part in bytes.chunks_mut(1 << 20) {
            scrambler.apply(Bits::from_slice_mut(part));
        }
        Ok(())
    })
}

/// Turns EHT's scrambler seed from one `WIFI_LDPC_SEED_` spelling into another, in place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_respell_seed(from: u32, to: u32, seed: *mut u32) -> Status {
    let spelling_of = |value| match value {
        WIFI_LDPC_SEED_FIRST_BIT_HIGHEST => Ok(SeedSpelling::FirstBitHighest),
        WIFI_LDPC_SEED_FIRST_BIT_LOWEST => Ok(SeedSpelling::FirstBitLowest),
        WIFI_LDPC_SEED_REGISTER => Ok(SeedSpelling::Register),
        _ => Err(INVALID),
    };
    guard(|borrows| {
        // SAFETY: the header's contract.
        let seed = unsafe { borrows.exclusive(seed) }?;
        let ours = spelling_of(from)?.to_seed(narrow(*seed)?)?;
        *seed = spelling_of(to)?.spell(ours)?.into();
        Ok(())
    })
}
