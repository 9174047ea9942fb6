//! MAC frames: the frame check sequence, and A-MPDUs.

use codec::ppdu::{self, ampdu};

use crate::packet::{Packet, format_of};
use crate::pointers::{Growable, Structs, guard};
use crate::status::{Fallible, Status, WRONG_LENGTH, check_length};
use crate::verdict::check_psdu;

/// Computes the frame check sequence of a frame's body: the four octets that go after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_fcs(body: *const u8, body_bytes: usize, fcs: *mut u8) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let body = borrows.input(body, body_bytes)?;
        borrows.output(fcs, 4)?.copy_from_slice(&ppdu::fcs(body));
        Ok(())
    })
}

/// Whether the last four octets of a MAC frame are its FCS. False for a null pointer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_fcs_is_valid(frame: *const u8, frame_bytes: usize) -> bool {
    let mut is_valid = false;
    guard(|borrows| {
        // SAFETY: the header's contract.
        is_valid = ppdu::fcs_is_valid(unsafe { borrows.input(frame, frame_bytes) }?);
        Ok(())
    });
    is_valid
}

/// Where one frame of a PSDU lies. It can grow.
#[repr(C)]
pub struct Frame {
    /// Its first octet's index in the PSDU.
    pub offset: u32,
    /// Its octets, with the FCS.
    pub length: u32,
    /// 1 if its FCS is valid. With 0, its octets are wrong.
    pub fcs_ok: u32,
    /// Its delimiter's EOF flag.
    pub eof: u32,
}

// SAFETY: its fields are all of one size.
unsafe impl Growable for Frame {
    const FIRST_SIZE: usize = 16;
}

/// Cuts frames that lie one after another, and must fill `octets`, apart.
fn split<'a>(mut octets: &'a [u8], lengths: &[usize]) -> Fallible<Vec<&'a [u8]>> {
    let frames = lengths.iter().map(|&length| octets.split_off(..length).ok_or(WRONG_LENGTH));
    let frames = frames.collect::<Fallible<_>>()?;
    check_length(octets.len(), 0)?;
    Ok(frames)
}

/// The octets of an A-MPDU in a `WIFI_LDPC_FORMAT_`, which is the `length` of its packet. `frames`
/// holds the frames one after another, each with its FCS, and `lengths` has the octets of each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_ampdu_length(
    format: u32,
    frames: *const u8,
    frame_bytes: usize,
    lengths: *const usize,
    frame_count: usize,
    length: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let frames = borrows.input(frames, frame_bytes)?;
        let frames = split(frames, borrows.input(lengths, frame_count)?)?;
        *borrows.exclusive(length)? = ampdu::length(format_of(format)?, &frames)?;
        Ok(())
    })
}

/// Writes that A-MPDU. Empty delimiters pad the rest of `psdu`, so give it the plan's psdu_length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_ampdu_build(
    format: u32,
    frames: *const u8,
    frame_bytes: usize,
    lengths: *const usize,
    frame_count: usize,
    psdu: *mut u8,
    psdu_bytes: usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let frames = borrows.input(frames, frame_bytes)?;
        let frames = split(frames, borrows.input(lengths, frame_count)?)?;
        ampdu::build(format_of(format)?, &frames, borrows.output(psdu, psdu_bytes)?)?;
        Ok(())
    })
}

/// Finds the frames of an A-MPDU, even a damaged one. `frame_size` is `sizeof *frames`. `count`
/// gets how many there are, and the first `capacity` of them are written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_ampdu_frames(
    format: u32,
    psdu: *const u8,
    psdu_bytes: usize,
    frames: *mut Frame,
    frame_size: usize,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let psdu = borrows.input(psdu, psdu_bytes)?;
        let frames = borrows.growable(frames, frame_size, capacity)?;
        let count = borrows.exclusive(count)?;
        *count = 0;
        *count = write_frames(ampdu::mpdus(format_of(format)?, psdu), frames)?;
        Ok(())
    })
}

/// As `wifi_ldpc_ampdu_frames`, for the received PSDU of any packet, which may be one bare frame.
/// It is that if it ends in a valid FCS, or is HT and has no delimiter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_psdu_frames(
    packet: *const Packet,
    psdu: *const u8,
    psdu_bytes: usize,
    frames: *mut Frame,
    frame_size: usize,
    capacity: usize,
    count: *mut usize,
) -> Status {
    // SAFETY: the header's contract.
    guard(|borrows| unsafe {
        let plan = borrows.shared(packet)?.plan()?;
        let psdu = borrows.input(psdu, psdu_bytes)?;
        check_psdu(&plan, psdu)?;
        let found = ppdu::frames(plan.mode().format(), psdu, plan.length());
        let frames = borrows.growable(frames, frame_size, capacity)?;
        *borrows.exclusive(count)? = write_frames(found, frames)?;
        Ok(())
    })
}

/// Writes as many as fit, and counts them all.
fn write_frames<'a>(
    found: impl Iterator<Item = ampdu::Mpdu<'a>>,
    mut frames: Structs<'_>,
) -> Fallible<usize> {
    let mut count = 0;
    for mpdu in found {
        let frame = Frame {
            offset: mpdu.offset.try_into().map_err(|_| WRONG_LENGTH)?,
            length: mpdu.octets.len() as u32,
            fcs_ok: mpdu.fcs_ok.into(),
            eof: mpdu.eof.into(),
        };
        frames.write(count, frame);
        count += 1;
    }
    Ok(count)
}

/// Whether a PSDU is an A-MPDU that lost nothing: it has a frame, every FCS is valid, and no
/// delimiter is bad. False for a null pointer or an unknown format.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wifi_ldpc_ampdu_is_intact(
    format: u32,
    psdu: *const u8,
    psdu_bytes: usize,
) -> bool {
    let mut is_intact = false;
    guard(|borrows| {
        // SAFETY: the header's contract.
        let psdu = unsafe { borrows.input(psdu, psdu_bytes) }?;
        is_intact = ampdu::is_intact(format_of(format)?, psdu);
        Ok(())
    });
    is_intact
}
