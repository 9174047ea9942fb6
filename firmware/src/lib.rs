//! What the programs share. Each checks known vectors, and prints the RAM that the codec took.
//!
//! They print and exit through semihosting, so they need qemu or a debugger.
#![no_std]

pub mod codewords;
pub mod stack;
pub mod vectors;

use cortex_m_rt::{ExceptionFrame, exception};
use cortex_m_semihosting::{debug, hprintln};

use stack::Peak;

/// The RAM that a program's calls of the codec have taken.
#[derive(Default)]
pub struct Usage {
    /// The stack for making a decoder or a receiver, and moving it to static memory.
    pub construct: Peak,
    /// The stack for encoding or transmitting.
    pub encode: Peak,
    /// The stack for decoding or receiving.
    pub decode: Peak,
    /// How many vectors have been checked.
    pub vectors: usize,
}

impl Usage {
    /// Prints the figures for a program whose decoder or receiver is a `State`, and ends it.
    pub fn finish<State>(self) -> ! {
        require(self.vectors > 0, "the program", "has no vectors");
        hprintln!(
            "{} vectors match. Bytes of state: {}. Of stack, to construct: {}, encode: {}, decode: {}",
            self.vectors,
            size_of::<State>(),
            self.construct.bytes(),
            self.encode.bytes(),
            self.decode.bytes()
        );
        exit(debug::EXIT_SUCCESS)
    }
}

/// Ends the program with a failure unless `holds`.
pub fn require(holds: bool, subject: &str, complaint: &str) {
    if !holds {
        fail(subject, complaint);
    }
}

/// The result's value. Unlike `unwrap`, it does not link the code that formats errors.
pub fn accepted<T, E>(result: Result<T, E>, subject: &str) -> T {
    result.unwrap_or_else(|_| fail(subject, "was refused"))
}

fn fail(subject: &str, complaint: &str) -> ! {
    hprintln!("FAILED: {} {}", subject, complaint);
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    // A debugger may let the program go on.
    loop {
        debug::exit(status);
    }
}

/// Printing the message would link every panic's text, which would count as the codec's flash.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    fail("the program", "panicked")
}

// SAFETY: cortex-m-rt declares this handler unsafe because it can preempt a critical section. It
// never returns to one.
#[exception]
unsafe fn HardFault(_: &ExceptionFrame) -> ! {
    fail("the program", "had a hard fault")
}
