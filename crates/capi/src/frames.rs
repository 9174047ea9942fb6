//! MAC frames: the frame check sequence.

use codec::ppdu;

use crate::status::{Status, guard};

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
