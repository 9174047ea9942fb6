//! Receives an 802.11ax packet symbol by symbol, knowing only its signalled fields.

use wifi_ldpc::BitBuffer;
use wifi_ldpc::ppdu::{self, Mode, Plan, Receiver, Width};

fn main() -> Result<(), ppdu::PpduError> {
    let mode = Mode::he(5, Width::Ru(242))?;
    let sent: Vec<u8> = (0..600).map(|octet| octet as u8).collect();
    let transmitter = mode.plan(sent.len())?;
    let mut coded = BitBuffer::repeat(false, transmitter.n_avbits());
    ppdu::transmit(&transmitter, 17, &sent, &mut coded)?;
    let mut air = coded.iter().map(|bit| if *bit { -1.0 } else { 1.0 });

    let plan = Plan::from_signalled(
        mode,
        transmitter.n_sym(),
        transmitter.padding_factor(),
        transmitter.extra(),
    )?;
    let mut psdu = vec![0; plan.psdu_length()];
    let mut receiver = Receiver::default();
    receiver.start(&plan);
    for (symbol, coded_bits) in plan.symbols().enumerate() {
        let llrs: Vec<f32> = air.by_ref().take(coded_bits).collect();
        receiver.push(&llrs, |codeword| {
            println!("symbol {symbol} completes codeword {}", codeword.index);
            codeword.copy_to(&mut psdu);
        })?;
    }
    assert!(receiver.finish()?.is_success() && psdu.starts_with(&sent));
    Ok(())
}
