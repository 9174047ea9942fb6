//! Measures the stack: fills its free part with a pattern, and sees how much a call overwrites.

use cortex_m::register::msp;

const PATTERN: u32 = 0xc5c5_c5c5;

/// The most stack that any of several calls has taken.
#[derive(Default)]
pub struct Peak(usize);

impl Peak {
    /// Runs `call`, and notes the stack that it takes.
    #[inline(never)]
    pub fn measure<T>(&mut self, call: impl FnOnce() -> T) -> T {
        let top = msp::read() as usize;
        fill_free_stack();
        let result = in_own_frame(call);
        self.0 = self.0.max(top - lowest_overwritten());
        result
    }

    /// The peak so far.
    pub fn bytes(&self) -> usize {
        self.0
    }
}

/// Keeps the variables of `call` below the address from which it is measured.
#[inline(never)]
fn in_own_frame<T>(call: impl FnOnce() -> T) -> T {
    call()
}

/// With no heap, the stack may grow down to the end of the static variables.
fn bottom() -> *mut u32 {
    cortex_m_rt::heap_start()
}

#[inline(never)]
fn fill_free_stack() {
    // The compiler may read the stack pointer before it has pushed this function's own registers.
    const OWN_FRAME: usize = 64;
    let end = msp::read() as usize - OWN_FRAME;
    let mut word = bottom();
    while word.addr() < end {
        // SAFETY: the word is in RAM, above the static variables and below every frame. No
        // interrupt is enabled, so nothing else uses it.
        unsafe { word.write_volatile(PATTERN) };
        word = word.wrapping_add(1);
    }
}

fn lowest_overwritten() -> usize {
    let mut word = bottom();
    // SAFETY: the word is in RAM, since this function's own return address ends the search.
    while unsafe { word.read_volatile() } == PATTERN {
        word = word.wrapping_add(1);
    }
    crate::require(word != bottom(), "the stack", "overflowed");
    word.addr()
}
