//! The receiver, however its LLRs are cut up and typed, against a plain reference: each codeword
//! is put together in floats, and decoded by itself.

use bitvec::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use wifi_ldpc_decoder::{Decode, DecodeError, Decoder, Llrs, Outcome, Quantiser, Scale};
use wifi_ldpc_packet::ppdu::{Format, Mode, Plan, PpduError, Receiver, Scrambler, transmit};
use wifi_ldpc_tables::{Code, Rate};

type Word = BitVec<u8, Lsb0>;

/// A decoder from outside, which knows only `decode_rows`.
struct Foreign(Decoder);

impl Decode for Foreign {
    fn decode_rows(
        &mut self,
        code: Code,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        self.0.decode_rows(code, llrs, rows, outcomes)
    }
}

/// Plans with no repeats, a few, hundreds and many times over, and with puncturing.
fn plans() -> Vec<Plan> {
    let mut plans = Vec::new();
    for (n_cbps, rate) in [(52, Rate::R1_2), (648, Rate::R5_6), (3888, Rate::R3_4)] {
        for length in [1, 30, 119, 250, 700, 3000] {
            plans.push(
                Plan::new(Mode::raw(Format::Ht, n_cbps, rate, false).unwrap(), length).unwrap(),
            );
        }
    }
    let has = |wanted: fn(usize, usize) -> bool| {
        plans.iter().flat_map(Plan::codewords).any(|layout| wanted(layout.repeated, layout.data))
    };
    assert!(
        has(|repeated, _| (1..32).contains(&repeated)) && has(|repeated, data| repeated > 3 * data)
    );
    assert!(
        has(|repeated, data| (257..data).contains(&repeated))
            && plans.iter().any(|plan| plan.n_punc() > 0)
    );
    plans
}

/// LLRs in the decoder's units. The noise rises and falls, so that codewords overtake each other.
fn noisy_units(plan: &Plan, rng: &mut Xoshiro256PlusPlus) -> Vec<i8> {
    let psdu: Vec<u8> = (0..plan.length()).map(|_| rng.random()).collect();
    let mut coded = Word::repeat(false, plan.n_avbits());
    transmit(plan, 93, &psdu, &mut coded).unwrap();
    let llr = |(index, bit): (usize, bool)| {
        let spread = if index / 2000 % 11 == 1 { 70 } else { 31 };
        let size: i8 =
            if rng.random_ratio(1, 50) { 126 } else { 30 + rng.random_range(-spread..spread) };
        if bit { -size } else { size }
    };
    coded.iter().by_vals().enumerate().map(llr).collect()
}

/// The PSDU, and each codeword's iterations and clipped LLRs. The codewords that end by
/// `floats_from` are in the decoder's units, and the others get the automatic scale.
fn reference(plan: &Plan, units: &[i8], floats_from: usize) -> (Vec<u8>, Vec<(u16, u16)>) {
    let code = plan.code();
    let mut data = Word::new();
    let mut outcomes = Vec::new();
    let mut position = 0;
    for layout in plan.codewords() {
        let mut word = vec![0.0; code.n()];
        word[layout.data..code.k()].fill(f32::INFINITY);
        let places = (0..layout.data).chain(code.k()..code.k() + layout.parity).cycle();
        for place in places.take(layout.transmitted()) {
            word[place] += f32::from(units[position]) / 4.0;
            position += 1;
        }
        let mut marked = vec![0; code.n()];
        Quantiser::new(Scale::Fixed(4.0)).unwrap().quantise(code, &word, &mut marked).unwrap();
        let llrs = if position <= floats_from { Llrs::Marked(&marked) } else { Llrs::Float(&word) };
        let mut payload = Word::repeat(false, code.k());
        let outcome = Decoder::new(code).decode(llrs, &mut payload).unwrap();
        outcomes.push((outcome.iterations, outcome.clipped));
        data.extend_from_bitslice(&payload[..layout.data]);
    }
    Scrambler::new(Format::Ht, 93).unwrap().apply(&mut data);
    (data.into_vec()[2..2 + plan.length()].into(), outcomes)
}

#[test]
fn any_cuts_and_any_types_give_the_plain_result() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut own = Decoder::new(Code::ALL[0]);
    let mut foreign = Foreign(own.clone());
    let mut receivers = [&mut own as &mut dyn Decode, &mut foreign].map(Receiver::new);
    for plan in plans() {
        let units = noisy_units(&plan, &mut rng);
        let floats: Vec<f32> = units.iter().map(|&llr| f32::from(llr) / 4.0).collect();
        let doubles: Vec<f64> = floats.iter().map(|&llr| llr.into()).collect();
        let total = units.len();
        let types = [
            Llrs::Fixed(&units),
            Llrs::Marked(&units),
            Llrs::Float(&floats),
            Llrs::Double(&doubles),
        ];
        for floats_from in [0, total / 3, total] {
            let expected = reference(&plan, &units, floats_from);
            for (longest, mixes) in [(total * 99, false), (5000, true), (300, true), (300, false)] {
                for receiver in &mut receivers {
                    let mut actual = (vec![0; plan.length()], Vec::new());
                    receiver.start(&plan);
                    let mut start = 0;
                    while start < total {
                        let (bound, choice) = match start {
                            _ if start < floats_from => (floats_from, 0..1 + usize::from(mixes)),
                            _ if start == floats_from || !mixes => {
                                (total, 2..3 + usize::from(mixes))
                            }
                            _ => (total, 0..4),
                        };
                        let end = bound.min(start + rng.random_range(1..longest));
                        let llrs = types[rng.random_range(choice)].get(start..end).unwrap();
                        let pushed = receiver.push(llrs, |codeword| {
                            assert_eq!(codeword.index, actual.1.len());
                            codeword.copy_to(&mut actual.0);
                            actual.1.push((codeword.outcome.iterations, codeword.outcome.clipped));
                        });
                        pushed.unwrap();
                        start = end;
                    }
                    assert_eq!(receiver.finish().unwrap().scrambler_seed, Some(93));
                    assert!(actual == expected, "{plan:?} {floats_from} {longest}");
                }
            }
        }
    }
}

#[test]
fn a_nan_is_named_by_its_place_among_the_packets_llrs() {
    let mut receiver = Receiver::default();
    for plan in plans() {
        let total = plan.n_avbits();
        let first_length = plan.codewords().next().unwrap().transmitted();
        for index in [0, first_length - 1, total / 2, total - 40, total - 1] {
            let mut llrs = vec![1.0f32; total];
            llrs[index] = f32::NAN;
            for cut in [total, 101] {
                receiver.start(&plan);
                let result = llrs.chunks(cut).try_for_each(|part| receiver.push(part, |_| {}));
                assert_eq!(result, Err(PpduError::Decode(DecodeError::NotANumber { index })));
            }
        }
    }
}
