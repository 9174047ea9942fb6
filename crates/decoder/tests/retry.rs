//! The retries at larger scales, for LLRs of which some are far weaker than the rest.

mod support;

use support::*;
use wifi_ldpc_decoder::stream::{Output, Pieces, Stream};
use wifi_ldpc_decoder::{
    Config, Decode, DecodeError, Llrs, Outcome, QcDecoder, Quantiser, Scale, qc_memory_size,
};
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_tables::Code;

/// The result at the automatic scale alone.
fn first_try(code: Code, llrs: &[f32]) -> (Word, Outcome) {
    let mut marked = vec![0; code.n()];
    let quantised = Quantiser::new(Scale::Auto).unwrap().quantise(code, llrs, &mut marked).unwrap();
    let mut word = Word::repeat(false, code.n());
    let mut decoder = decoders(code, Config::default()).next().unwrap();
    let mut outcome = decoder.decode(Llrs::Marked(&marked), &mut word).unwrap();
    outcome.clipped = quantised.clipped;
    (word, outcome)
}

/// Nearly as many LLRs as there are checks are a thousand times smaller than the others.
fn with_weak_group(code: Code, mut llrs: Vec<f32>) -> Vec<f32> {
    for weak in 0..code.m() * 19 / 20 {
        llrs[weak * 7 % code.n()] *= 1e-3;
    }
    llrs
}

#[test]
fn a_weak_group_is_decoded_by_every_min_sum_decoder() {
    for &code in Code::ALL {
        let sent = random_codeword(code, 1);
        let llrs = with_weak_group(code, noisy(code, &sent, 9.0, 1));
        assert!(!first_try(code, &llrs).1.converged, "{code}");

        let matrix = LiftedMatrix::of(code);
        let memory = vec![0; qc_memory_size(matrix).unwrap()];
        let mut word = Word::repeat(false, code.n());
        let expected = QcDecoder::new(matrix, Config::default(), memory)
            .unwrap()
            .decode(&llrs[..], &mut word)
            .unwrap();
        assert!(expected.converged && expected.iterations > 20 && word == sent, "{code}");
        for mut decoder in decoders(code, Config::default()) {
            let mut rows = vec![0; 5 * code.codeword_bytes()];
            let mut outcomes = [Outcome::default(); 5];
            decoder.decode_batch(&llrs.repeat(5)[..], &mut rows, &mut outcomes).unwrap();
            assert!(outcomes == [expected; 5] && rows == sent.as_raw_slice().repeat(5), "{code}");
        }
    }
}

#[test]
fn white_noise_and_hopeless_words_give_the_first_trys_result() {
    let mut failures = 0;
    for (code, seed) in Code::ALL.iter().flat_map(|&code| (0..20).map(move |seed| (code, seed))) {
        let sent = random_codeword(code, seed);
        let hopeless = with_weak_group(code, noisy(code, &sent, -5.0, seed));
        for llrs in [noisy(code, &sent, -0.5, seed), hopeless] {
            let mut word = Word::repeat(false, code.n());
            let outcome = decoders(code, Config::default())
                .next()
                .unwrap()
                .decode(&llrs[..], &mut word)
                .unwrap();
            assert!((word, outcome) == first_try(code, &llrs), "{code} {seed}");
            failures += usize::from(!outcome.converged);
        }
    }
    assert!(failures > 260, "{failures}");
}

/// One codeword that can be read only once, as when Python has been interrupted meanwhile.
struct ReadOnce {
    code: Code,
    llrs: Vec<f32>,
    was_read: bool,
    row: Vec<u8>,
}

impl Stream for ReadOnce {
    fn is_ready(&self, index: usize) -> bool {
        index == 0
    }

    fn has_several(&self) -> bool {
        false
    }

    fn pieces(&mut self, _: usize) -> Result<Pieces<'_>, DecodeError> {
        if std::mem::replace(&mut self.was_read, true) {
            return Err(DecodeError::UnsupportedCode(self.code));
        }
        Ok(Pieces::whole(Llrs::Float(&self.llrs)))
    }

    fn following(&self, _: usize) -> Llrs<'_> {
        Llrs::Fixed(&[])
    }

    fn output(&mut self, _: usize, _: bool) -> Output<'_> {
        Output::Payload(&mut self.row)
    }

    fn finished(&mut self, _: usize, _: Outcome) {}
}

#[test]
fn a_streams_error_before_a_retry_ends_the_decoding() {
    let code = Code::ALL[0];
    let llrs = with_weak_group(code, noisy(code, &random_codeword(code, 1), 9.0, 1));
    let mut stream = ReadOnce { code, llrs, was_read: false, row: vec![0; code.payload_bytes()] };
    let result = decoders(code, Config::default()).next().unwrap().decode_stream(code, &mut stream);
    assert_eq!(result, Err(DecodeError::UnsupportedCode(code)));
}
