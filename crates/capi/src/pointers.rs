//! From C's pointers to references, after every check that can be made.
//!
//! For each `unsafe fn` here, a pointer that is not null must be valid for its length, as the
//! header asks of callers.

use crate::status::{
    Failure, Fallible, WIFI_LDPC_ERROR_LENGTH, WIFI_LDPC_ERROR_OVERLAP, WIFI_LDPC_ERROR_POINTER,
};

/// More than any real buffer has, and few enough that their bits can be counted.
const MAX_BYTES: usize = usize::MAX >> 8;

fn check<T>(pointer: *const T, length: usize) -> Fallible {
    if pointer.is_null() || !pointer.is_aligned() {
        Err(Failure(WIFI_LDPC_ERROR_POINTER))
    } else if length.saturating_mul(size_of::<T>()) > MAX_BYTES {
        Err(Failure(WIFI_LDPC_ERROR_LENGTH))
    } else {
        Ok(())
    }
}

pub(crate) unsafe fn input<'a, T>(pointer: *const T, length: usize) -> Fallible<&'a [T]> {
    if length == 0 {
        return Ok(&[]);
    }
    check(pointer, length)?;
    // SAFETY: it is aligned and not null, and the caller vouches for the rest.
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// A buffer to write, which must lie apart from the call's input.
pub(crate) unsafe fn output<'a, T, U>(
    pointer: *mut T,
    length: usize,
    apart_from: &[U],
) -> Fallible<&'a mut [T]> {
    if length == 0 {
        return Ok(&mut []);
    }
    check(pointer, length)?;
    let (start, other) = (pointer.addr(), apart_from.as_ptr_range());
    if !apart_from.is_empty()
        && start < other.end.addr()
        && other.start.addr() < start.saturating_add(length * size_of::<T>())
    {
        return Err(Failure(WIFI_LDPC_ERROR_OVERLAP));
    }
    // SAFETY: it is aligned, not null and not the input, and the caller vouches for the rest.
    Ok(unsafe { std::slice::from_raw_parts_mut(pointer, length) })
}

pub(crate) unsafe fn shared<'a, T>(pointer: *const T) -> Fallible<&'a T> {
    // SAFETY: as for `input`.
    Ok(&unsafe { input(pointer, 1) }?[0])
}

pub(crate) unsafe fn exclusive<'a, T>(pointer: *mut T) -> Fallible<&'a mut T> {
    // SAFETY: as for `output`.
    Ok(&mut unsafe { output::<T, u8>(pointer, 1, &[]) }?[0])
}

/// Stores a new handle, or null if it cannot be made.
pub(crate) unsafe fn create<T>(
    handle: *mut *mut T,
    make: impl FnOnce() -> Fallible<T>,
) -> Fallible {
    // SAFETY: as for `output`.
    let handle = unsafe { exclusive(handle) }?;
    *handle = std::ptr::null_mut();
    *handle = Box::into_raw(Box::new(make()?));
    Ok(())
}

/// Frees a handle that came from [`create`], or does nothing with null.
pub(crate) unsafe fn destroy<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: it came from `Box::into_raw`, and the caller does not use it again.
        drop(unsafe { Box::from_raw(handle) });
    }
}
