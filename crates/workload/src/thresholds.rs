//! The Eb/N0 at which the default decoder loses about one codeword in 100 on AWGN.

use wifi_ldpc::Rate;
use wifi_ldpc_spec::NamedCode;

/// With BPSK, in the order of `NamedCode::all`.
const BPSK_DB: [f64; 20] = [
    1.98, 2.73, 3.24, 3.95, // 648
    1.68, 2.41, 2.95, 3.65, // 1296
    1.53, 2.27, 2.81, 3.55, // 1944
    1.35, 2.09, 2.61, 3.35, // 3888
    2.11, 2.58, 3.22, 3.82, // 672
];

pub(crate) fn bpsk_db(code: NamedCode) -> f64 {
    let found = NamedCode::all().zip(BPSK_DB).find(|(other, _)| *other == code);
    found.map_or(0.0, |(_, db)| db)
}

/// HE's highest MCS that has this rate, and its threshold with codewords of 1944 bits.
pub(crate) fn highest_mcs(rate: Rate) -> (u8, f64) {
    match rate {
        Rate::R1_2 => (3, 3.90),
        Rate::R2_3 => (5, 8.35),
        Rate::R3_4 => (10, 17.42),
        _ => (11, 19.20),
    }
}

#[cfg(test)]
mod tests {
    use wifi_ldpc::{Code, Config};

    use super::*;
    use crate::codewords::Codewords;
    use crate::points::PointsPackets;

    #[test]
    fn about_one_codeword_in_100_fails() {
        for code in NamedCode::all() {
            let mut codewords = Codewords::new(code, Config::default(), 0.0).unwrap();
            codewords.early_stop_float().unwrap();
            assert!((1..14).contains(&codewords.failures()), "{code}: {}", codewords.failures());
        }
        for code in &Code::ALL[8..] {
            let mut packet = PointsPackets::new(code.rate(), Config::default(), 0.0, None).unwrap();
            let failures = packet.receive().unwrap();
            assert!((1..12).contains(&failures), "{code}: {failures}");
        }
    }
}
