//! Encodes one codeword, spoils some of its LLRs, and decodes it.

use wifi_ldpc::{BitBuffer, Code, Decoder, Encoder};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let code = Code::find(1944, "3/4")?;
    let payload: BitBuffer = (0..code.k()).map(|bit| bit % 3 == 0).collect();
    let mut codeword = BitBuffer::repeat(false, code.n());
    Encoder::new(code).encode(&payload, &mut codeword)?;

    // A positive LLR means 0. Every 20th arrives weak and wrong.
    let mut llrs: Vec<f32> = codeword.iter().map(|bit| if *bit { -4.0 } else { 4.0 }).collect();
    llrs.iter_mut().step_by(20).for_each(|llr| *llr *= -0.25);

    let mut decoded = BitBuffer::repeat(false, code.k());
    let outcome = Decoder::new(code).decode(&llrs[..], &mut decoded)?;
    assert!(outcome.converged && decoded == payload);
    println!("{code}: decoded in {} iterations", outcome.iterations);
    Ok(())
}
