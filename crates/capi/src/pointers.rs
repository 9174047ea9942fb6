//! From C's pointers to references, after every check that can be made.
//!
//! For each `unsafe fn` here, a pointer that is not null must be valid for its length, as the
//! header asks of callers.

use std::ffi::{CStr, c_char};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::status::{
    Failure, Fallible, INVALID, Status, WIFI_LDPC_ERROR_INTERNAL, WIFI_LDPC_ERROR_OVERLAP,
    WIFI_LDPC_ERROR_POINTER, WIFI_LDPC_OK, WRONG_LENGTH,
};

/// No real buffer is larger: it is Rust's limit on 32 bits, and beyond any address space on 64.
const MAX_BYTES: usize = if usize::BITS > 32 { usize::MAX >> 8 } else { isize::MAX as usize };

/// The most pointers that one function takes.
const MAX_POINTERS: usize = 8;

/// Runs one call from C, which takes all of its pointers through the [`Borrows`]. No panic
/// gets out of it.
pub(crate) fn guard(call: impl FnOnce(&mut Borrows) -> Fallible) -> Status {
    match catch_unwind(AssertUnwindSafe(|| call(&mut Borrows::default()))) {
        Ok(Ok(())) => WIFI_LDPC_OK,
        Ok(Err(Failure(status))) => status,
        Err(_) => WIFI_LDPC_ERROR_INTERNAL,
    }
}

/// The memory that one call has borrowed so far, so that no output overlaps anything else.
#[derive(Default)]
pub(crate) struct Borrows {
    regions: [Region; MAX_POINTERS],
    count: usize,
}

#[derive(Default)]
struct Region {
    addresses: Range<usize>,
    is_written: bool,
}

impl Region {
    fn new<T>(pointer: *const T, length: usize, is_written: bool) -> Fallible<Self> {
        if pointer.is_null() || !pointer.is_aligned() {
            return Err(Failure(WIFI_LDPC_ERROR_POINTER));
        }
        let bytes = length.saturating_mul(size_of::<T>());
        let start = pointer.addr();
        match start.checked_add(bytes) {
            Some(end) if bytes <= MAX_BYTES => Ok(Self { addresses: start..end, is_written }),
            _ => Err(WRONG_LENGTH),
        }
    }

    fn clashes_with(&self, other: &Self) -> bool {
        let overlaps = self.addresses.start < other.addresses.end
            && other.addresses.start < self.addresses.end;
        overlaps && (self.is_written || other.is_written)
    }
}

impl Borrows {
    fn check(&self, region: &Region) -> Fallible {
        if self.regions[..self.count].iter().any(|earlier| earlier.clashes_with(region)) {
            return Err(Failure(WIFI_LDPC_ERROR_OVERLAP));
        }
        Ok(())
    }

    fn add(&mut self, region: Region) -> Fallible {
        self.check(&region)?;
        *self.regions.get_mut(self.count).ok_or(Failure(WIFI_LDPC_ERROR_INTERNAL))? = region;
        self.count += 1;
        Ok(())
    }

    /// A buffer to read.
    pub(crate) unsafe fn input<'a, T>(
        &mut self,
        pointer: *const T,
        length: usize,
    ) -> Fallible<&'a [T]> {
        if length == 0 {
            return Ok(&[]);
        }
        self.add(Region::new(pointer, length, false)?)?;
        // SAFETY: it is aligned, not null and no output, and the caller vouches for the rest.
        Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
    }

    /// A buffer to write.
    pub(crate) unsafe fn output<'a, T>(
        &mut self,
        pointer: *mut T,
        length: usize,
    ) -> Fallible<&'a mut [T]> {
        if length == 0 {
            return Ok(&mut []);
        }
        self.add(Region::new(pointer, length, true)?)?;
        // SAFETY: it is aligned, not null and apart from the rest, and the caller vouches for it.
        Ok(unsafe { std::slice::from_raw_parts_mut(pointer, length) })
    }

    /// One value to read.
    pub(crate) unsafe fn shared<'a, T>(&mut self, pointer: *const T) -> Fallible<&'a T> {
        // SAFETY: as for `input`.
        Ok(&unsafe { self.input(pointer, 1) }?[0])
    }

    /// One value to write.
    pub(crate) unsafe fn exclusive<'a, T>(&mut self, pointer: *mut T) -> Fallible<&'a mut T> {
        // SAFETY: as for `output`.
        Ok(&mut unsafe { self.output(pointer, 1) }?[0])
    }

    /// One value to read, or `None` for a null pointer.
    pub(crate) unsafe fn optional<'a, T>(&mut self, pointer: *const T) -> Fallible<Option<&'a T>> {
        if pointer.is_null() {
            return Ok(None);
        }
        // SAFETY: as for `input`.
        unsafe { self.shared(pointer) }.map(Some)
    }

    /// Text that ends in a zero byte, or `None` for a null pointer.
    pub(crate) unsafe fn text<'a>(&mut self, pointer: *const c_char) -> Fallible<Option<&'a str>> {
        if pointer.is_null() {
            return Ok(None);
        }
        // SAFETY: it is not null, and the caller vouches for the zero byte.
        let text = unsafe { CStr::from_ptr(pointer) };
        self.add(Region::new(pointer, text.count_bytes() + 1, false)?)?;
        text.to_str().map(Some).map_err(|_| INVALID)
    }

    /// `count` structs to write, each of the `size` that the caller's header gave it.
    pub(crate) unsafe fn growable<'a, T: Growable>(
        &mut self,
        pointer: *mut T,
        size: usize,
        count: usize,
    ) -> Fallible<Structs<'a>> {
        if size < T::FIRST_SIZE {
            return Err(WRONG_LENGTH);
        }
        // SAFETY: as for `output`.
        let bytes = unsafe { self.output(pointer.cast(), size.saturating_mul(count)) }?;
        Ok(Structs { bytes, size })
    }

    /// Stores a new handle, or null if it cannot be made.
    pub(crate) unsafe fn create<T>(
        &mut self,
        handle: *mut *mut T,
        make: impl FnOnce(&mut Self) -> Fallible<Box<T>>,
    ) -> Fallible {
        // SAFETY: as for `output`.
        let handle = unsafe { self.exclusive(handle) }?;
        *handle = std::ptr::null_mut();
        *handle = Box::into_raw(make(self)?);
        Ok(())
    }
}

/// Boxes a large value. It passes through a stack frame of its own, so its size is not added to
/// that of whatever else the caller makes.
#[inline(never)]
pub(crate) fn on_the_heap<T>(make: impl FnOnce() -> T) -> Box<T> {
    Box::new(make())
}

/// Frees a handle that came from [`Borrows::create`], or does nothing with null.
pub(crate) unsafe fn destroy<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: it came from `Box::into_raw`, and the caller does not use it again.
        drop(unsafe { Box::from_raw(handle) });
    }
}

/// A struct that later versions may add fields to, at its end.
///
/// # Safety
/// It has no padding, so all of its bytes can be read.
pub(crate) unsafe trait Growable {
    /// Its size when it first came out, which no caller's can be below.
    const FIRST_SIZE: usize;
}

/// The caller's structs, which may be from an older or a newer header than ours.
pub(crate) struct Structs<'a> {
    bytes: &'a mut [u8],
    size: usize,
}

impl Structs<'_> {
    /// Writes the fields that both sides know, and zeros any that only the caller does. Past the
    /// last struct it does nothing.
    pub(crate) fn write<T: Growable>(&mut self, index: usize, value: T) {
        let Some(theirs) = self.bytes.chunks_exact_mut(self.size).nth(index) else { return };
        let common = size_of::<T>().min(theirs.len());
        // SAFETY: `value` is at least this long, and a `Growable` has no padding.
        let ours = unsafe { std::slice::from_raw_parts((&raw const value).cast(), common) };
        theirs[..common].copy_from_slice(ours);
        theirs[common..].fill(0);
    }
}
