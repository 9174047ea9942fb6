//! The subcarriers of a packet, and their FFT bins.

use std::ffi::c_void;

use codec::ppdu::PpduError;
use codec::tones::{self, BinOrder};
use wifi_ldpc_spec::find_tones;

use crate::packet::Packet;
use crate::pointers::{destroy, guard};
use crate::status::{Fallible, INVALID, Status, check_length, narrow};

/// Bins as an FFT gives them: subcarrier 0 first, and the negative ones in the second half.
pub const WIFI_LDPC_BINS_NATURAL: u32 = 0;
/// Bins as after fftshift: from the lowest frequency up, with subcarrier 0 in bin N/2.
pub const WIFI_LDPC_BINS_SHIFTED: u32 = 1;

/// The data and pilot subcarriers of a channel or a resource unit.
pub struct Tones(tones::Tones);

/// Finds a packet's tones, or stores null. The packet needs no length.
///
/// For a whole channel, give 0 twice. With `ru_tones`, `ru_index` says which unit it is, from 1 at
/// the lowest frequency, in a channel of `channel_mhz`, or with 0 in the narrowest that has it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_tones_new(
    packet: *const Packet,
    channel_mhz: u32,
    ru_index: u32,
    tones: *mut *mut Tones,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        borrows.create(tones, |borrows| {
            let mode = borrows.shared(packet)?.mode()?;
            let channel_mhz = (channel_mhz != 0).then_some(narrow(channel_mhz)?);
            let index = (ru_index != 0).then_some(ru_index as usize);
            Ok(Box::new(Tones(find_tones(&mode, channel_mhz, index)?)))
        })
    })
}

/// Frees a packet's tones. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_tones_free(tones: *mut Tones) {
    // SAFETY: the header's contract.
    unsafe { destroy(tones) }
}

/// How many data and pilot subcarriers there are, and the size of the FFT when there are as many
/// samples in a second as the channel has hertz.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_tones_counts(
    tones: *const Tones,
    data_count: *mut usize,
    pilot_count: *mut usize,
    fft_size: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let Tones(tones) = borrows.shared(tones)?;
        *borrows.exclusive(data_count)? = tones.data().len();
        *borrows.exclusive(pilot_count)? = tones.pilots().len();
        *borrows.exclusive(fft_size)? = tones.fft_size();
        Ok(())
    })
}

/// Lists the data and the pilot subcarriers from the lowest up, with 0 at the channel's centre.
/// Each count is that of `wifi_ldpc_tones_counts`, or 0 to leave its list out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_tones_list(
    tones: *const Tones,
    data: *mut i16,
    data_count: usize,
    pilots: *mut i16,
    pilot_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let Tones(tones) = borrows.shared(tones)?;
        list(borrows.output(data, data_count)?, tones.data())?;
        list(borrows.output(pilots, pilot_count)?, tones.pilots())
    })
}

fn list(output: &mut [i16], subcarriers: impl ExactSizeIterator<Item = i16>) -> Fallible {
    if !output.is_empty() {
        check_length(output.len(), subcarriers.len())?;
    }
    output.iter_mut().zip(subcarriers).for_each(|(slot, subcarrier)| *slot = subcarrier);
    Ok(())
}

/// Copies the data tones out of one symbol's FFT bins, of which an oversampled FFT may have more.
/// `order` is a `WIFI_LDPC_BINS_` value. `item_size` is the bytes of one bin: 8 for a point in
/// floats, 4 for one in `int16_t` or for a weight, or 16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_tones_extract(
    tones: *const Tones,
    order: u32,
    item_size: usize,
    bins: *const c_void,
    bin_count: usize,
    data: *mut c_void,
    data_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let Tones(tones) = borrows.shared(tones)?;
        let bins = borrows.input(bins.cast(), bin_count.saturating_mul(item_size))?;
        let data = borrows.output(data.cast(), data_count.saturating_mul(item_size))?;
        copy(tones, Direction::Extract, order, item_size, bins, data)
    })
}

/// The reverse of `wifi_ldpc_tones_extract`. It leaves the other bins as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_tones_insert(
    tones: *const Tones,
    order: u32,
    item_size: usize,
    data: *const c_void,
    data_count: usize,
    bins: *mut c_void,
    bin_count: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let Tones(tones) = borrows.shared(tones)?;
        let data = borrows.input(data.cast(), data_count.saturating_mul(item_size))?;
        let bins = borrows.output(bins.cast(), bin_count.saturating_mul(item_size))?;
        copy(tones, Direction::Insert, order, item_size, data, bins)
    })
}

#[derive(Clone, Copy)]
enum Direction {
    Extract,
    Insert,
}

fn copy(
    tones: &tones::Tones,
    direction: Direction,
    order: u32,
    item_size: usize,
    from: &[u8],
    to: &mut [u8],
) -> Fallible {
    let order = match order {
        WIFI_LDPC_BINS_NATURAL => BinOrder::Natural,
        WIFI_LDPC_BINS_SHIFTED => BinOrder::Shifted,
        _ => return Err(INVALID),
    };
    let copy_items = match item_size {
        4 => copy_items::<4>,
        8 => copy_items::<8>,
        16 => copy_items::<16>,
        _ => return Err(INVALID),
    };
    Ok(copy_items(tones, direction, order, from, to)?)
}

fn copy_items<const BYTES: usize>(
    tones: &tones::Tones,
    direction: Direction,
    order: BinOrder,
    from: &[u8],
    to: &mut [u8],
) -> Result<(), PpduError> {
    let (from, to) = (from.as_chunks::<BYTES>().0, to.as_chunks_mut().0);
    match direction {
        Direction::Extract => tones.extract(from, order, to),
        Direction::Insert => tones.insert(from, order, to),
    }
}
