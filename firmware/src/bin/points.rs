//! From a PSDU to constellation points and back, for packets of any format.
#![no_std]
#![no_main]

use core::mem::MaybeUninit;

use wifi_ldpc::symbols::{Layout, Point, Receiver, transmit};
use wifi_ldpc_firmware::vectors::{PACKETS, Packet};
use wifi_ldpc_firmware::{Usage, accepted, require};

const MOST_POINTS: usize = 2048;
const MOST_OCTETS: usize = 1000;

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut STATE: MaybeUninit<Receiver> = MaybeUninit::uninit();
    let mut usage = Usage::default();
    let receiver = usage.construct.measure(|| STATE.write(Receiver::default()));

    for vector in &PACKETS {
        let plan = vector.plan();
        let layout = accepted(Layout::new(&plan.mode()), vector.name);
        let points = &mut [[0.0; 2]; MOST_POINTS][..plan.n_sym() * layout.points_per_symbol()];
        let result =
            usage.encode.measure(|| transmit(&plan, vector.scrambler_seed, vector.psdu, points));
        accepted(result, vector.name);

        let mut axes = points.as_flattened().iter().zip(vector.points.as_flattened());
        let are_known = axes.all(|(ours, known)| (ours - known).abs() < 1e-5);
        require(are_known, vector.name, "has the wrong points");

        check_receiver(receiver, vector, points, &mut usage);
        usage.vectors += 1;
    }
    usage.finish::<Receiver>()
}

fn check_receiver(
    receiver: &mut Receiver,
    vector: &Packet,
    points: &mut [Point],
    usage: &mut Usage,
) {
    let plan = vector.plan();
    let weights = &mut [1.0; MOST_POINTS][..points.len()];
    let mut is_received = |points: &[Point], weights: Option<&[f32]>| {
        let psdu = &mut [0; MOST_OCTETS][..vector.psdu.len()];
        let result =
            usage.decode.measure(|| receiver.receive(&plan, points, weights, psdu, &mut []));
        accepted(result, vector.name).is_success() && psdu == vector.psdu
    };
    require(is_received(points, None), vector.name, "was not received");

    // A few lost points, whose bits it must recover.
    for (point, weight) in points.iter_mut().zip(weights.iter_mut()).step_by(97) {
        (*point, *weight) = ([0.0; 2], 0.0);
    }
    require(is_received(points, Some(weights)), vector.name, "was not received with weights");

    // A failure may go further, and so take more stack.
    points.reverse();
    require(!is_received(points, None), vector.name, "was received backwards");
}
