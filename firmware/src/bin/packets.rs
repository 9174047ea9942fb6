//! The transmitter and the receiver, for packets of any format.
#![no_std]
#![no_main]

use core::hint::black_box;

use wifi_ldpc::Bits;
use wifi_ldpc::ppdu::{self, Format, Mode, ModeParams, Plan, Receiver, Width};

const _: () = assert!(size_of::<Receiver>() <= 21_800);

fn run() -> Option<bool> {
    let (params, mut psdu, mut coded, llrs) = black_box((
        ModeParams::new(Format::Ht, 4, Width::Mhz(20)),
        [0; 100],
        [0; 156],
        [0i8; 1248],
    ));
    let plan = Plan::new(Mode::new(params).ok()?, psdu.len()).ok()?;
    ppdu::transmit(&plan, 93, &psdu, Bits::from_slice_mut(&mut coded)).ok()?;
    let report = Receiver::default().receive(&plan, &llrs, &mut psdu, &mut []).ok()?;
    black_box(coded);
    Some(report.is_success() && ppdu::fcs_is_valid(&psdu))
}

wifi_ldpc_firmware::entry!(run);
