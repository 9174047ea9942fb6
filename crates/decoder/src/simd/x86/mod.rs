//! The x86-64 back ends.

mod avx2;
mod avx512;
mod sse41;

pub(super) use {avx2::Avx2, avx512::Avx512, sse41::Sse41};

/// Jumps to the next instruction, which lets an iteration fit the CPU's cache of decoded instructions.
///
/// That cache holds them in groups, and a group starts at a jump's target. A loop's body is first
/// entered from above and then by a jump, so it would be grouped in two ways and cached twice. On a
/// Zen 3, an iteration that overflows the cache takes a third longer.
#[inline(always)]
fn jump_to_next_instruction() {
    // SAFETY: it touches no register and no memory, and goes on where it would have anyway.
    unsafe { core::arch::asm!("jmp 2f", "2:", options(nostack, preserves_flags)) };
}

/// How many of a check's inputs and magnitudes stay in registers: the fastest of a sweep on each
/// degree.
#[inline(always)]
fn kept_in_sixteen_registers(degree: usize) -> (usize, usize) {
    match degree {
        ..=7 => (7, 2),
        8..=11 => (6, 2),
        _ => (2, 2),
    }
}
