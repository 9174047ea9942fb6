//! What the deep decoder promises for every input.

mod support;

use support::{Source, bit, decode, deep, encode, is_codeword, reference_db};
use wifi_ldpc_bits::Bits;
use wifi_ldpc_decoder::{Backend, Config, Decode, DecodeError, Decoder, Llrs, Outcome};
use wifi_ldpc_deep::{Deep, Effort};
use wifi_ldpc_tables::Code;

/// Short and long codes, with and without ordered statistics.
const CODES: [Code; 4] = [Code::ALL[0], Code::ALL[3], Code::ALL[7], Code::ALL[8]];

#[test]
fn the_outcome_says_what_the_output_is() {
    let mut deep = deep(2);
    let mut source = Source::new(1);
    let [mut easy, mut rescued, mut guessed, mut failed] = [0; 4];
    for &code in Code::ALL {
        for _ in 0..40 {
            let frame = source.frame(code, reference_db(code) - 0.7);
            let llrs = Llrs::Float(&frame.llrs);
            let (first_word, first) = decode(&mut Decoder::new(code), code, llrs);
            let (word, outcome) = decode(&mut deep, code, llrs);
            if first.converged {
                assert_eq!((word, outcome), (first_word, first));
                easy += 1;
                continue;
            }
            assert!(outcome.iterations > first.iterations && outcome.clipped == first.clipped);
            if outcome.converged {
                assert!(outcome.rescued && !outcome.guessed && word == frame.sent);
                rescued += 1;
            } else if outcome.guessed {
                assert!(!outcome.rescued && is_codeword(code, &word));
                assert_eq!(outcome.unsatisfied_checks, 0);
                guessed += 1;
            } else {
                assert_eq!(word, first_word);
                assert_eq!(outcome.unsatisfied_checks, first.unsatisfied_checks);
                failed += 1;
            }
        }
    }
    assert!(easy > 0 && rescued > 0 && guessed > 0 && failed > 0);
}

#[test]
fn a_result_depends_on_nothing_but_its_own_llrs() {
    let mut used = deep(2);
    for code in CODES {
        let frames = Source::new(2).failures(code, 8);
        let batch: Vec<f32> = frames.iter().flat_map(|frame| frame.llrs.clone()).collect();
        let mut payloads = vec![0xff; frames.len() * code.payload_bytes()];
        let mut outcomes = vec![Outcome::default(); frames.len()];
        used.decode_rows(code, Llrs::Float(&batch), &mut payloads, &mut outcomes).unwrap();

        let portable = Config::default().with_backend(Backend::Portable);
        for (index, payload) in payloads.chunks(code.payload_bytes()).enumerate() {
            let mut fresh = Deep::new(Decoder::with_config(code, portable).unwrap(), used.effort());
            let (word, outcome) = decode(&mut fresh, code, Llrs::Float(&frames[index].llrs));
            let (payload, padding) = Bits::from_slice(payload).split_at(code.k());
            assert_eq!(outcome, outcomes[index]);
            assert!(payload == Bits::from_slice(&word)[..code.k()] && padding.not_any());
        }
    }
}

#[test]
fn floats_of_any_scale_and_integers_are_corrected() {
    let mut deep = deep(3);
    for code in CODES {
        let mut corrected = [0; 5];
        for frame in Source::new(3).failures(code, 20) {
            let times = |gain: f32| frame.llrs.iter().map(|llr| llr * gain).collect::<Vec<_>>();
            let round = |gain| times(gain).iter().map(|llr| llr.round() as i8).collect::<Vec<_>>();
            let plain = decode(&mut deep, code, Llrs::Float(&frame.llrs));
            assert_eq!(decode(&mut deep, code, Llrs::Float(&times(2_f32.powi(-60)))), plain);

            let inputs = [
                Llrs::Float(&frame.llrs),
                Llrs::Float(&times(3e-20)),
                Llrs::Float(&times(7e30)),
                Llrs::Fixed(&round(4.0)),
                Llrs::Marked(&round(2.0)),
            ];
            for (count, llrs) in corrected.iter_mut().zip(inputs) {
                *count += usize::from(decode(&mut deep, code, llrs).0 == frame.sent);
            }
        }
        assert!(corrected.iter().all(|&count| count >= 13), "{code}: {corrected:?}");
    }
}

#[test]
fn hard_bits_are_corrected() {
    let mut deep = deep(3);
    for code in CODES {
        let mut source = Source::new(4);
        let [mut first_errors, mut errors] = [0; 2];
        for _ in 0..200 {
            let frame = source.frame(code, reference_db(code) + 1.4);
            let mut bytes = vec![0; code.codeword_bytes()];
            let bits = Bits::from_slice_mut(&mut bytes);
            bits.fill_with(|position| frame.llrs[position] < 0.0);
            let first = decode(&mut Decoder::new(code), code, Llrs::Hard(bits));
            first_errors += usize::from(first.0 != frame.sent);
            errors += usize::from(decode(&mut deep, code, Llrs::Hard(bits)).0 != frame.sent);
        }
        assert!(first_errors >= 10 && 2 * errors < first_errors, "{code}: {first_errors} {errors}");
    }
}

#[test]
fn certain_bits_are_kept_even_when_they_are_wrong() {
    let mut deep = deep(2);
    let mut source = Source::new(5);
    let mut codewords_given = 0;
    for code in CODES {
        for round in 0..12 {
            // But for the one false bit, this word would be easy.
            let mut frame = source.frame(code, reference_db(code) + round as f32 / 4.0);
            let certain: Vec<usize> = (round..code.n()).step_by(17).collect();
            for &position in &certain {
                let is_one = bit(&frame.sent, position) != (position == certain[3 * round]);
                frame.llrs[position] = if is_one { f32::NEG_INFINITY } else { f32::INFINITY };
            }
            let to_marked = |&llr: &f32| match llr.is_finite() {
                true => (4.0 * llr).clamp(-60.0, 60.0) as i8,
                false => llr as i8,
            };
            let marked: Vec<i8> = frame.llrs.iter().map(to_marked).collect();
            for llrs in [Llrs::Float(&frame.llrs), Llrs::Marked(&marked)] {
                let (word, outcome) = decode(&mut deep, code, llrs);
                assert!(
                    certain.iter().all(|&position| bit(&word, position) == (marked[position] < 0))
                );
                if outcome.converged || outcome.guessed {
                    assert!(is_codeword(code, &word));
                    codewords_given += 1;
                }
            }
        }
    }
    assert!(codewords_given > 0, "the search never got as far as a codeword");
}

#[test]
fn a_tie_between_two_codewords_does_not_converge() {
    let mut deep = deep(2);
    for code in CODES {
        // Erasing every 1 of a codeword makes it fit as well as the all-zero word does.
        let mut payload = vec![0; code.payload_bytes()];
        payload[code.k() / 8 - 1] = 1;
        let rival = encode(code, &payload);
        let llrs: Vec<f32> =
            (0..code.n()).map(|position| if bit(&rival, position) { 0.0 } else { 8.0 }).collect();
        let (_, outcome) = decode(&mut deep, code, Llrs::Float(&llrs));
        assert!(!outcome.converged, "{code}");
    }
}

#[test]
fn extreme_inputs_fail_quietly() {
    let mut deep = deep(2);
    for code in CODES {
        let noise = Source::new(6).noise(code.n());
        for magnitude in [0.0, f32::from_bits(1), f32::MAX, f32::INFINITY] {
            let llrs: Vec<f32> = noise.iter().map(|&sign| magnitude.copysign(sign)).collect();
            assert!(!decode(&mut deep, code, Llrs::Float(&llrs)).1.converged, "{code} {magnitude}");
        }
    }
}

#[test]
fn the_effort_bounds_the_iterations() {
    let code = Code::ALL[8];
    let noise = Source::new(7).noise(code.n());
    let mut deep = deep(1);
    for (level, retries) in [(1, 12), (2, 40), (3, 128), (4, 400), (5, 1600)] {
        deep.set_effort(Effort::new(level).unwrap());
        let (_, outcome) = decode(&mut deep, code, Llrs::Float(&noise));
        assert_eq!(outcome.iterations, 20 + 30 + 14 * (retries - 1));
    }
}

#[test]
fn misuse_is_an_error() {
    let code = Code::ALL[0];
    let mut deep = deep(1);
    let mut llrs = [1.0; 648];
    let mut outcomes = [Outcome::default()];
    assert_eq!(
        deep.decode_rows(code, Llrs::Float(&llrs[1..]), &mut [0; 41], &mut outcomes),
        Err(DecodeError::LlrCount { expected: 648, actual: 647 })
    );
    assert_eq!(
        deep.decode_rows(code, Llrs::Float(&llrs), &mut [0; 40], &mut outcomes),
        Err(DecodeError::BatchOutput { code, count: 1, actual: 40 })
    );
    llrs[9] = f32::NAN;
    assert_eq!(
        deep.decode_rows(code, Llrs::Float(&llrs), &mut [0; 41], &mut outcomes),
        Err(DecodeError::NotANumber { index: 9 })
    );
    assert_eq!(deep.decode_rows(code, Llrs::Float(&[]), &mut [], &mut []), Ok(()));
    assert!(["0", "7", "-1", "", "high"].iter().all(|text| text.parse::<Effort>().is_err()));
}

#[test]
fn it_is_no_larger_than_documented() {
    assert!(size_of::<Deep>() <= 100 * 1024, "{}", size_of::<Deep>());
}
