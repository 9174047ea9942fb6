//! What the built-in suite is made from.

use wifi_ldpc::Code;
use wifi_ldpc::ppdu::Format::{Eht, He, Ht, Vht};
use wifi_ldpc::ppdu::Width::{Mhz, Ru};
use wifi_ldpc_spec::{NamedCode, PacketSpec};

use super::{Generator, decode_vector, packet_vector};
use crate::{Vector, VectorCorrection, VectorDecoder, VectorError, VectorFile};

/// The PSDU of the standard's LDPC example 1: a MAC header, a verse and the FCS.
const EXAMPLE_PSDU: &[u8] = b"\x04\x02\x00\x2e\x00\x60\x08\xcd\x37\xa6\x00\x20\xd6\x01\x3c\xf1\x00\x60\x08\xad\x3b\xaf\x00\x00\
    Joy, bright spark of divinity,\nDaughter of Elysium,\nFire-insired we trea\x67\x33\x21\xb6";

/// What the files of [`BUILTIN`](crate::BUILTIN) are made from, in the same order.
///
/// # Errors
/// Only if this codec refuses one of its own packets or codes.
pub fn builtin_files() -> Result<[VectorFile; 3], VectorError> {
    let mut generator = Generator::new(80_211);
    let (mut encode, mut decode) = (Vec::new(), Vec::new());
    for &code in Code::ALL {
        let code = NamedCode::from(code);
        encode.extend([generator.encode(code, "0")?, generator.encode(code, "1")?]);
        decode.push(generator.decode(code, "noisy", None)?);
    }
    decode.extend(special_decodings(&mut generator)?);

    let spec = PacketSpec::new;
    let mut packets =
        vec![packet_vector(&spec(Ht, 4, Mhz(20), 100), "ieee-example-1", 93, EXAMPLE_PSDU, false)?];
    for (packet, label) in [
        (spec(Ht, 0, Mhz(20), 1), "punctured"),
        (PacketSpec { stbc: true, ..spec(Ht, 23, Mhz(40), 1) }, "repeated"),
        (PacketSpec { stbc: true, ..spec(Ht, 1, Mhz(40), 140) }, "two-codewords"),
        (spec(Ht, 7, Mhz(20), 610), "tie"),
        (PacketSpec { extra: Some(true), ..spec(Ht, 7, Mhz(20), 610) }, "tie-with-extra-symbol"),
        (spec(Ht, 43, Mhz(20), 300), "unequal-modulation"),
        (spec(Vht, 8, Mhz(20), 200), "narrow"),
        (PacketSpec { streams: 2, ..spec(Vht, 9, Mhz(80), 500) }, "wide"),
        (spec(He, 11, Ru(242), 400), "1024-qam"),
        (PacketSpec { dcm: true, ..spec(He, 1, Ru(26), 60) }, "dcm"),
        (spec(Eht, 13, Ru(484 + 242), 450), "multi-ru"),
    ] {
        generator.points = ["unequal-modulation", "wide", "dcm", "multi-ru"].contains(&label);
        packets.push(generator.packet_with_seed_of(7, &packet, label)?);
    }
    Ok([
        ("Codewords of all 12 codes.", encode),
        ("The fixed-point decoder.", decode),
        ("Whole packets.", packets),
    ]
    .map(|(description, vectors)| VectorFile::new(description, vectors)))
}

/// The shortest code under other settings, and on inputs that no channel gives.
fn special_decodings(generator: &mut Generator) -> Result<Vec<Vector>, VectorError> {
    let code = NamedCode::from(Code::ALL[0]);
    let usual = VectorDecoder::default;
    let normalised = Some(VectorCorrection::Normalised(13));
    let mut vectors = Vec::new();
    for (label, ebn0_db, decoder) in [
        ("failing", Some(0.0), usual()),
        ("clean", Some(15.0), usual()),
        ("one-iteration", None, VectorDecoder { max_iterations: 1, ..usual() }),
        ("saturating", Some(7.0), VectorDecoder { early_stop: false, ..usual() }),
        ("normalised", None, VectorDecoder { correction: normalised, ..usual() }),
    ] {
        let llrs = generator.noisy(code, ebn0_db)?;
        vectors.push(decode_vector(code, label, &decoder, &llrs, false)?);
    }
    for (label, pattern) in [("erased", [0; 6]), ("extremes", [-128, 127, -128, -127, 127, 127])] {
        // The draw is unused, but the packets that follow depend on its having been made.
        generator.noisy(code, None)?;
        vectors.push(decode_vector(code, label, &usual(), &pattern.repeat(code.n() / 6), false)?);
    }
    Ok(vectors)
}
