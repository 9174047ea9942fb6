//! What the decoders promise about signs, extremes and misuse.

mod support;

use bitvec::prelude::*;
use support::*;
use wifi_ldpc_decoder::*;
use wifi_ldpc_tables::{Code, codes};

fn all_decoders(code: Code) -> Vec<Box<dyn Decode>> {
    let mut all: Vec<Box<dyn Decode>> =
        vec![Box::new(SumProduct::new(20)), Box::new(Rescue::new(Decoder::new(code)))];
    all.extend(decoders(code, Config::default()).map(|decoder| Box::new(decoder) as _));
    all
}

fn run(
    decoder: &mut dyn Decode,
    code: Code,
    llrs: Llrs<'_>,
) -> Result<(Word, Outcome), DecodeError> {
    let (mut row, mut outcomes) = (vec![0; code.codeword_bytes()], [Outcome::default()]);
    decoder.decode_rows(code, llrs, &mut row, &mut outcomes)?;
    Ok((Word::from_vec(row), outcomes[0]))
}

#[test]
fn a_positive_llr_means_zero() {
    // All ones is a codeword here too, so a flipped sign would converge just as well.
    let code = Code::find(648, "5/6").unwrap();
    for mut decoder in all_decoders(code) {
        for (size, bit) in [(9, false), (-9, true)] {
            for llrs in [
                Llrs::Fixed(&[size; 648]),
                Llrs::Float(&[f32::from(size); 648]),
                Llrs::Hard(&Word::repeat(bit, 648)),
            ] {
                let (word, outcome) = run(&mut *decoder, code, llrs).unwrap();
                assert!(outcome.converged && word == Word::repeat(bit, 648));
            }
        }
    }
}

#[test]
fn undecided_information_bits_have_not_converged() {
    for &code in Code::ALL {
        for mut decoder in all_decoders(code) {
            for llrs in [Llrs::Fixed(&vec![0; code.n()]), Llrs::Float(&vec![0.0; code.n()])] {
                let (_, outcome) = run(&mut *decoder, code, llrs).unwrap();
                assert_eq!(
                    (outcome.converged, outcome.undecided, outcome.unsatisfied_checks),
                    (false, true, 0)
                );
            }
        }
        for mut decoder in decoders(code, Config::default().with_max_iterations(0)) {
            for place in 0..code.n() {
                let mut llrs = vec![5; code.n()];
                llrs[place] = 0;
                assert_eq!(
                    run(&mut decoder, code, Llrs::Fixed(&llrs)).unwrap().1.converged,
                    place >= code.k()
                );
            }
        }
    }
}

#[test]
fn one_wrong_bit_anywhere_is_corrected_among_huge_llrs() {
    for &code in Code::ALL {
        let sent = random_codeword(code, 3);
        let mut offset = Decoder::new(code);
        let normalised = Config::default()
            .with_correction(Correction::Normalised(12))
            .with_scale(Scale::Fixed(4.0));
        let mut normalised = Decoder::with_config(code, normalised).unwrap();
        for place in 0..code.n() {
            let mut word = sent.clone();
            word.set(place, !sent[place]);
            let extremes: Vec<i8> = word.iter().map(|bit| if *bit { -128 } else { 127 }).collect();
            for llrs in
                [Llrs::Fixed(&extremes), Llrs::Float(&signed(&word, 1e30)), Llrs::Hard(&word)]
            {
                for decoder in [&mut offset, &mut normalised] {
                    let (decoded, outcome) = run(decoder, code, llrs).unwrap();
                    assert!(outcome.converged && decoded == sent, "{decoder:?}, bit {place}");
                }
            }
        }
    }
}

#[test]
fn infinite_llrs_are_certain_bits() {
    for &code in Code::ALL {
        let sent = random_codeword(code, 4);
        for mut decoder in all_decoders(code) {
            let mut llrs = signed(&sent, f32::INFINITY);
            llrs[7] = 0.0;
            llrs[100] = -llrs[100].signum();
            let (word, outcome) = run(&mut *decoder, code, Llrs::Float(&llrs)).unwrap();
            assert!(outcome.converged && word == sent);

            // Bit 0 has up to 12 checks against it, and still must not flip.
            let mut llrs = signed(&sent, 20.0);
            llrs[0] *= f32::NEG_INFINITY;
            let (word, outcome) = run(&mut *decoder, code, Llrs::Float(&llrs)).unwrap();
            assert!(!outcome.converged && word[0] != sent[0]);
        }
    }
}

#[test]
fn the_automatic_scale_ignores_the_overall_size() {
    for &code in Code::ALL {
        let llrs = noisy(code, &random_codeword(code, 5), 0.5, 5);
        let mut quantiser = Quantiser::new(Scale::Auto).unwrap();
        let mut quantised = |gain: f32| {
            let mut fixed = vec![0; code.n()];
            let llrs: Vec<f32> = llrs.iter().map(|llr| llr * gain).collect();
            (quantiser.quantise(code, &llrs, &mut fixed).unwrap().scale * gain, fixed)
        };
        let expected = quantised(1.0);
        assert!((2.0..5.5).contains(&expected.0), "{code}: {}", expected.0);
        for power in [-80, -3, 6, 80] {
            assert_eq!(quantised(2f32.powi(power)), expected);
        }
    }
}

#[test]
fn a_fixed_scale_rounds_to_even_and_counts_what_it_clips() {
    let given =
        [0.125, 0.375, -0.625, 1.0, 15.1, 15.2, -1e38, f32::INFINITY, f32::NEG_INFINITY, -0.0];
    for place in [0, 300, 638] {
        let (mut llrs, mut fixed) = ([0.0; 648], [0; 648]);
        llrs[place..][..10].copy_from_slice(&given);
        let report = Quantiser::new(Scale::Fixed(4.0))
            .unwrap()
            .quantise(Code::ALL[0], &llrs, &mut fixed)
            .unwrap();
        assert_eq!(fixed[place..][..10], [0, 2, -2, 4, 60, 60, -60, 127, -127, 0]);
        assert_eq!(report.clipped, 2);
    }
}

#[test]
fn every_back_end_quantises_alike() {
    for &code in Code::ALL {
        let mut llrs = noisy(code, &random_codeword(code, 6), 0.0, 6);
        llrs[..6].copy_from_slice(&[f32::INFINITY, f32::NEG_INFINITY, f32::MAX, 1e-42, -0.0, -1e9]);
        let results: Vec<_> = decoders(code, Config::default())
            .map(|mut decoder| {
                let mut soft = vec![0; code.n()];
                (decoder.decode_soft(&llrs[..], &mut soft).unwrap(), soft)
            })
            .collect();
        assert!(results.iter().all(|result| *result == results[0] && result.0.clipped >= 2));
    }
}

#[test]
fn the_rescue_mends_only_failures_whatever_the_scale() {
    let code = Code::find(1296, "1/2").unwrap();
    let (mut plain, mut rescue) = (Decoder::new(code), Rescue::new(Decoder::new(code)));
    for gain in [1.0, 0.125, 64.0] {
        let mut rescued = 0;
        for seed in 0..200 {
            let sent = random_codeword(code, seed);
            let llrs: Vec<f32> =
                noisy(code, &sent, -0.3, seed).iter().map(|llr| llr * gain).collect();
            let first = run(&mut plain, code, Llrs::Float(&llrs)).unwrap();
            let second = run(&mut rescue, code, Llrs::Float(&llrs)).unwrap();
            if first.1.converged {
                assert_eq!(first, second);
            } else if second.1.converged {
                assert!(second.1.rescued && second.1.iterations > 20 && second.0 == sent);
                rescued += 1;
            }
        }
        assert!(rescued >= 10, "{rescued} at a gain of {gain}");
    }
}

#[test]
fn misuse_is_an_error() {
    let code = Code::ALL[0];
    let mut llrs = [1.0; 2 * 648];
    llrs[700] = f32::NAN;
    for mut decoder in all_decoders(code) {
        let mut batch = |llrs: &[f32], bytes| {
            decoder.decode_rows(
                code,
                llrs.into(),
                &mut vec![0; bytes],
                &mut [Outcome::default(); 2],
            )
        };
        assert_eq!(batch(&llrs, 82), Err(DecodeError::NotANumber { index: 700 }));
        assert_eq!(
            batch(&llrs[1..], 82),
            Err(DecodeError::LlrCount { expected: 1296, actual: 1295 })
        );
        assert_eq!(batch(&llrs, 81), Err(DecodeError::BatchOutput { code, count: 2, actual: 81 }));
    }
    let mut only = Decoder::<codes::N648R12>::fixed(Config::default()).unwrap();
    assert_eq!(
        only.decode(&[0i8; 648], [0u8; 41].view_bits_mut()),
        Err(DecodeError::OutputLength { code, actual: 328 })
    );
    assert_eq!(only.set_code(Code::ALL[1]), Err(DecodeError::UnsupportedCode(Code::ALL[1])));

    let rejected = |config| Decoder::with_config(code, config).err();
    for correction in
        [Correction::Offset(16), Correction::Normalised(0), Correction::Normalised(17)]
    {
        assert_eq!(
            rejected(Config::default().with_correction(correction)),
            Some(DecodeError::Correction)
        );
    }
    for scale in [0.0, -1.0, f32::NAN, f32::INFINITY] {
        assert_eq!(
            rejected(Config::default().with_scale(Scale::Fixed(scale))),
            Some(DecodeError::Scale)
        );
    }
    let foreign = if cfg!(target_arch = "aarch64") { Backend::Avx2 } else { Backend::Neon };
    assert_eq!(
        rejected(Config::default().with_backend(foreign)),
        Some(DecodeError::UnavailableBackend(foreign))
    );
}

#[test]
fn a_decoder_fits_in_32_kib() {
    assert!(size_of::<Decoder>() <= 32 * 1024);
}
