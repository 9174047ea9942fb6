//! Seeded error rates: the gain must stay, and must not be bought with false successes.

mod support;

use support::{Source, decode, deep, reference_db};
use wifi_ldpc_decoder::{Decode, Decoder, Llrs, Rescue};
use wifi_ldpc_deep::Effort;
use wifi_ldpc_tables::Code;

/// The default effort's gain on the reference at a frame error rate of 1e-2, in the order of
/// `Code::ALL`.
const GAIN_DB: [f32; 12] = [0.39, 0.39, 0.42, 0.51, 0.25, 0.23, 0.24, 0.24, 0.17, 0.16, 0.15, 0.19];

#[derive(Debug, Default)]
struct Counts {
    errors: usize,
    undetected: usize,
}

/// Decodes `frames` frames, or stops at the first error beyond `most_errors`.
fn count(
    decoder: &mut impl Decode,
    code: Code,
    ebn0_db: f32,
    frames: usize,
    most_errors: usize,
) -> Counts {
    let mut source = Source::new(1);
    let mut counts = Counts::default();
    for _ in 0..frames {
        let frame = source.frame(code, ebn0_db);
        let (word, outcome) = decode(decoder, code, Llrs::Float(&frame.llrs));
        if word != frame.sent {
            counts.errors += 1;
            counts.undetected += usize::from(outcome.converged);
        }
        if counts.errors > most_errors {
            break;
        }
    }
    counts
}

#[test]
fn the_gain_holds_and_a_loss_of_a_tenth_of_a_db_would_show() {
    const FRAMES: usize = 4000;
    /// A rate of 1e-2 makes 40 errors, and 0.1 dB less makes about 100.
    const MOST_ERRORS: usize = 60;
    let mut deep = deep(Effort::DEFAULT.level());
    for (&code, gain) in Code::ALL.iter().zip(GAIN_DB) {
        let threshold = reference_db(code) - gain;
        let counts = count(&mut deep, code, threshold, FRAMES, MOST_ERRORS);
        assert!(counts.errors <= MOST_ERRORS, "{code}: {counts:?}");

        let weaker = count(&mut deep, code, threshold - 0.1, FRAMES, MOST_ERRORS);
        assert!(weaker.errors > MOST_ERRORS, "{code}: {weaker:?}");
    }
}

#[test]
fn at_most_one_frame_in_1000_is_wrong_and_reported_good() {
    let mut deep = deep(Effort::DEFAULT.level());
    // Wrong codewords come from ordered statistics, and from the low weights of the short codes.
    for (index, gain) in [(0, 0.25), (1, 0.25), (2, 0.25), (3, 0.25), (7, 0.15)] {
        let code = Code::ALL[index];
        let counts = count(&mut deep, code, reference_db(code) - gain, 5000, usize::MAX);
        assert!(counts.undetected <= 5, "{code}: {counts:?}");
    }
}

#[test]
fn the_lowest_effort_is_within_0_08_db_of_the_rescue() {
    // The rescue's lead is greatest on the long codes of low rate.
    for code in [Code::ALL[4], Code::ALL[8]] {
        let ebn0_db = reference_db(code) - 0.15;
        let mut rescue = Rescue::new(Decoder::new(code));
        let most = count(&mut rescue, code, ebn0_db, 2000, usize::MAX).errors;
        let errors = count(&mut deep(1), code, ebn0_db + 0.08, 2000, most).errors;
        assert!(errors <= most, "{code}: more than {most}");
    }
}

/// Shortening leaves a small code, in which the search does find the codewords nearest to noise.
#[test]
fn pure_noise_never_converges() {
    let mut deep = deep(2);
    let mut source = Source::new(2);
    let mut guesses = 0;
    for &code in Code::ALL {
        for free_bits in [code.k(), 24] {
            for _ in 0..100 {
                let mut llrs = source.noise(code.n());
                llrs[free_bits..code.k()].fill(f32::INFINITY);
                let (_, outcome) = decode(&mut deep, code, Llrs::Float(&llrs));
                assert!(!outcome.converged, "{code}");
                guesses += usize::from(outcome.guessed);
            }
        }
    }
    assert!(guesses > 100, "{guesses}");
}
