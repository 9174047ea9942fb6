//! From frames to constellation points and back, for packets of any format.
#![no_std]
#![no_main]

use core::hint::black_box;

use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Plan, Width, ampdu};
use wifi_ldpc::symbols::{Receiver, transmit};

fn run() -> Option<bool> {
    let params = black_box(ModeParams::new(Format::He, 7, Width::Mhz(20)));
    let frame = black_box([0; 96]);
    let mut psdu = [0; 100];
    let mut points = [[0.0; 2]; 234];

    let length = ampdu::build(params.format, &[frame], &mut psdu).ok()?;
    let plan = Plan::new(Mode::new(params).ok()?, length).ok()?;
    transmit(&plan, 93, &psdu, &mut points).ok()?;
    let received = black_box(&points);
    let report = Receiver::default().receive(&plan, received, None, &mut psdu, &mut []).ok()?;
    Some(report.is_success() && ampdu::is_intact(params.format, &psdu))
}

wifi_ldpc_firmware::entry!(run);
