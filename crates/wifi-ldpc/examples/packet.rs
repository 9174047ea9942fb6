//! Sends a MAC frame as an 802.11n packet, and receives it from hard bits with errors.

use wifi_ldpc::BitBuffer;
use wifi_ldpc::ppdu::{self, Mode, Plan, Receiver};

fn main() -> Result<(), ppdu::PpduError> {
    let mut frame = b"Any MAC header and body would do here. ".repeat(20);
    frame.extend(ppdu::fcs(&frame));

    let plan = Plan::new(Mode::ht(4, 20, false)?, frame.len())?;
    let mut coded = BitBuffer::repeat(false, plan.n_avbits());
    ppdu::transmit(&plan, 93, &frame, &mut coded)?;
    coded.iter_mut().step_by(100).for_each(|mut bit| *bit = !*bit);

    let mut psdu = vec![0; plan.length()];
    let report = Receiver::default().receive(&plan, coded.as_bitslice(), &mut psdu, &mut [])?;
    assert!(report.is_success() && ppdu::fcs_is_valid(&psdu) && psdu == frame);
    println!("{} codewords in {} symbols: {report:?}", plan.n_cw(), plan.n_sym());
    Ok(())
}
