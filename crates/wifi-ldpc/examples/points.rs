//! Sends three MAC frames as the points of an 802.11ax packet, and receives them symbol by symbol
//! with some tones lost to an interferer. The library allocates nothing here.

use wifi_ldpc::ppdu::{self, Format, Mode, ampdu};
use wifi_ldpc::symbols::{Receiver, SymbolError, Transmitter};

fn main() -> Result<(), SymbolError> {
    let frames = [5, 20, 10].map(|copies| {
        let mut frame = b"Any MAC header and body would do here. ".repeat(copies);
        frame.extend(ppdu::fcs(&frame));
        frame
    });
    let mode = Mode::he(5, 40)?;
    let plan = mode.plan(ampdu::length(Format::He, &frames)?)?;
    let mut sent = vec![0; plan.psdu_length()];
    ampdu::build(Format::He, &frames, &mut sent)?;

    let mut transmitter = Transmitter::new(&plan, 93, &sent)?;
    let mut points = vec![[0.0; 2]; transmitter.layout().points_per_symbol()];
    // A real receiver takes these from its channel estimate. Zero erases a tone.
    let mut weights = vec![1.0; points.len()];
    weights[100..130].fill(0.0);

    let mut receiver = Receiver::default();
    let mut psdu = vec![0; plan.psdu_length()];
    receiver.start(&plan)?;
    while transmitter.symbols_left() > 0 {
        transmitter.next_symbol(&mut points)?;
        points[100..130].fill([3.0, -2.0]);
        receiver.push(&points, Some(&weights), |codeword| codeword.copy_to(&mut psdu))?;
    }
    assert!(receiver.finish()?.is_success() && ampdu::is_intact(Format::He, &psdu));

    for mpdu in ampdu::mpdus(Format::He, &psdu) {
        println!("{} octets at {}, FCS valid: {}", mpdu.octets.len(), mpdu.offset, mpdu.fcs_ok);
    }
    Ok(())
}
