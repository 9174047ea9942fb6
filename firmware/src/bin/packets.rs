//! From a PSDU to coded bits, and from LLRs back, for packets of any format.
#![no_std]
#![no_main]

use core::mem::MaybeUninit;

use wifi_ldpc::Bits;
use wifi_ldpc::ppdu::{self, Receiver};
use wifi_ldpc_firmware::vectors::{PACKETS, Packet};
use wifi_ldpc_firmware::{Usage, accepted, require};

const _: () = assert!(size_of::<Receiver>() <= 21_800);

const MOST_CODED_BITS: usize = 9000;
const MOST_OCTETS: usize = 1000;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut STATE: MaybeUninit<Receiver> = MaybeUninit::uninit();
    let mut usage = Usage::default();
    let receiver = usage.construct.measure(|| STATE.write(Receiver::default()));

    for vector in &PACKETS {
        check_transmitter(vector, &mut usage);
        check_receiver(receiver, vector, &mut usage);
        usage.vectors += 1;
    }
    usage.finish::<Receiver>()
}

fn known_bits(vector: &Packet) -> &Bits {
    &Bits::from_slice(vector.coded)[..vector.plan().n_avbits()]
}

fn check_transmitter(vector: &Packet, usage: &mut Usage) {
    let plan = vector.plan();
    let mut buffer = [0; MOST_CODED_BITS / 8];
    let coded = &mut Bits::from_slice_mut(&mut buffer)[..plan.n_avbits()];
    let result =
        usage.encode.measure(|| ppdu::transmit(&plan, vector.scrambler_seed, vector.psdu, coded));
    accepted(result, vector.name);
    require(buffer.starts_with(vector.coded), vector.name, "has the wrong coded bits");
}

fn check_receiver(receiver: &mut Receiver, vector: &Packet, usage: &mut Usage) {
    let plan = vector.plan();
    let psdu = &mut [0; MOST_OCTETS][..vector.psdu.len()];
    let llrs = &mut [0.0; MOST_CODED_BITS][..plan.n_avbits()];
    for (llr, bit) in llrs.iter_mut().zip(known_bits(vector)) {
        *llr = if *bit { -1.0 } else { 1.0 };
    }

    // A few wrong bits, which it must correct.
    llrs.iter_mut().step_by(97).for_each(|llr| *llr *= -0.5);
    let result = usage.decode.measure(|| receiver.receive(&plan, &*llrs, psdu, &mut []));
    let is_right = accepted(result, vector.name).is_success() && psdu == vector.psdu;
    require(is_right, vector.name, "was not received");

    // A failure may go further, and so take more stack.
    llrs.iter_mut().step_by(2).for_each(|llr| *llr = -*llr);
    let result = usage.decode.measure(|| receiver.receive(&plan, &*llrs, psdu, &mut []));
    require(
        !accepted(result, vector.name).is_success(),
        vector.name,
        "passed with half its bits wrong",
    );
}
