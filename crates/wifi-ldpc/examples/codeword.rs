//! Encodes one codeword, spoils some of its LLRs, and decodes it.

use wifi_ldpc::prelude::*;

fn main() -> Result<(), wifi_ldpc::Error> {
    let code = Code::find(1944, "3/4")?;
    let codeword = code.encode(b"Zeros pad this payload to k bits.")?;

    // A positive LLR means 0. Every 20th arrives weak and wrong.
    let bits = Bits::from_slice(&codeword);
    let mut llrs: Vec<f32> = bits.iter().map(|bit| if *bit { -4.0 } else { 4.0 }).collect();
    for llr in llrs.iter_mut().step_by(20) {
        *llr *= -0.25;
    }

    let decoded = code.decode(&llrs)?;
    assert!(decoded.converged && decoded.payload.starts_with(b"Zeros pad"));
    println!("{code}: decoded in {} iterations", decoded.iterations);
    Ok(())
}
