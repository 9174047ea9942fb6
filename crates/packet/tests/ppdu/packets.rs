//! The transmitter against a plain reference, and the receiver against the transmitter.

use crate::support::*;
use bitvec::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use wifi_ldpc_decoder::{DecodeError, Llrs, Outcome};
use wifi_ldpc_encoder::Encoder;
use wifi_ldpc_packet::ppdu::*;

type Word = BitVec<u8, Lsb0>;
const FORMATS: [Format; 4] = [Format::Ht, Format::Vht, Format::He, Format::Eht];

fn octets(length: usize) -> Vec<u8> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(length as u64);
    (0..length).map(|_| rng.random()).collect()
}

fn coded(plan: &Plan, seed: u16, psdu: &[u8]) -> Word {
    let mut coded = Word::repeat(true, plan.n_avbits());
    transmit(plan, seed, psdu, &mut coded).unwrap();
    coded
}

fn clean(coded: &Word, size: f32) -> Vec<f32> {
    coded.iter().map(|bit| if *bit { -size } else { size }).collect()
}

fn ht_plan(mcs: u8, mhz: u16, stbc: bool, length: usize) -> Plan {
    Plan::new(Mode::ht(mcs, mhz, stbc).unwrap(), length).unwrap()
}

/// The shift register, a bit at a time.
fn plain_sequence(format: Format, mut register: u16) -> impl Iterator<Item = bool> {
    let (cells, tap) = if format == Format::Eht { (11, 9) } else { (7, 4) };
    std::iter::repeat_with(move || {
        let top = register >> (cells - 1) & 1;
        let feedback = top ^ (register >> (tap - 1) & 1);
        register = register << 1 | feedback;
        (if format == Format::Eht { top } else { feedback }) == 1
    })
}

#[test]
fn every_seed_scrambles_as_the_register_does_and_is_recovered() {
    let mut receiver = Receiver::default();
    for (format, seeds) in [(Format::Ht, 127), (Format::Eht, 2047)] {
        let plan = Plan::new(modes(format)[0], 3).unwrap();
        for seed in 1..=seeds {
            let (mut bits, mut scrambler) =
                (Word::repeat(false, 4500), Scrambler::new(format, seed).unwrap());
            let (head, tail) = bits.split_at_mut(usize::from(seed));
            for part in [head, tail] {
                let mut copy = Word::repeat(false, part.len());
                scrambler.apply(&mut copy);
                part.clone_from_bitslice(&copy);
            }
            assert!(
                bits.iter().by_vals().eq(plain_sequence(format, seed).take(4500)),
                "{format} {seed}"
            );
            let report = receiver.receive(
                &plan,
                coded(&plan, seed, b"abc").as_bitslice(),
                &mut [0; 3],
                &mut [],
            );
            assert_eq!(report.unwrap().scrambler_seed, Some(seed));
        }
    }
}

#[test]
fn the_transmitter_equals_a_plain_reference() {
    for format in FORMATS {
        for (index, mode) in modes(format).into_iter().enumerate().step_by(3) {
            let psdu = octets(1 + index * index % 900);
            let plan = Plan::new(mode, psdu.len()).unwrap();
            let mut data = Word::from_vec([&[0, 0xa8], &psdu[..]].concat());
            data.resize(plan.n_pld(), false);
            let scrambled: Word =
                data.iter().zip(plain_sequence(format, 77)).map(|(bit, key)| *bit ^ key).collect();

            let (mut expected, mut rest) = (Word::new(), scrambled.iter().by_vals());
            for layout in plan.codewords() {
                let mut sent: Word = rest.by_ref().take(layout.data).collect();
                let (mut payload, mut parity) =
                    (sent.clone(), Word::repeat(false, plan.code().m()));
                payload.resize(plan.code().k(), false);
                Encoder::new(plan.code()).encode_parity(&payload, &mut parity).unwrap();
                sent.extend(&parity[..layout.parity]);
                expected.extend((0..layout.transmitted()).map(|bit| sent[bit % sent.len()]));
            }

            let mut actual = Word::repeat(true, 3 + plan.n_avbits());
            transmit_with_service(&plan, 77, 0xa800, &psdu, &mut actual[3..]).unwrap();
            assert_eq!(actual[3..], expected, "{plan:?}");
            encode_scrambled(&plan, &scrambled, &mut actual[..expected.len()]).unwrap();
            assert_eq!(actual[..expected.len()], expected, "{plan:?}");
        }
    }
}

#[test]
fn clean_packets_succeed_however_short() {
    let mut receiver = Receiver::default();
    for format in FORMATS {
        for mode in modes(format).into_iter().filter(|mode| mode.n_cbps() <= 2600) {
            for length in (1..=40).chain((41..400).step_by(7)) {
                let (plan, psdu) = (Plan::new(mode, length).unwrap(), octets(length));
                let coded = coded(&plan, 1 + length as u16 % 127, &psdu);
                let fixed: Vec<i8> = clean(&coded, 127.0).iter().map(|&llr| llr as i8).collect();
                for llrs in
                    [Llrs::Float(&clean(&coded, 1.0)), Llrs::Fixed(&fixed), Llrs::Hard(&coded)]
                {
                    let mut received = vec![0; length];
                    let report = receiver.receive(&plan, llrs, &mut received, &mut []).unwrap();
                    assert!(report.is_success() && received == psdu, "{plan:?} {report:?}");
                }
            }
        }
    }
}

#[test]
fn a_punctured_packet_of_nothing_or_of_noise_is_no_success() {
    let plan = ht_plan(0, 20, false, 1);
    let (mut receiver, mut rng) = (Receiver::default(), Xoshiro256PlusPlus::seed_from_u64(1));
    let mut failures =
        |llrs: &[f32]| receiver.receive(&plan, llrs, &mut [0], &mut []).unwrap().failed_codewords;
    assert_eq!(failures(&[0.0; 104]), 1);
    assert!(
        (0..200).map(|_| failures(&[(); 104].map(|()| rng.random::<f32>() - 0.5))).sum::<usize>()
            > 180
    );
}

#[test]
fn streaming_decodes_each_codeword_at_once_and_as_a_whole_packet_does() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(9);
    let mut receiver = Receiver::default();
    for format in FORMATS {
        for mode in modes(format).into_iter().step_by(11) {
            let (plan, psdu) = (Plan::new(mode, 2500).unwrap(), octets(2500));
            let mut llrs = clean(&coded(&plan, 5, &psdu), 1.0);
            llrs.iter_mut().for_each(|llr| {
                *llr += 0.43 * ((0..12).map(|_| rng.random::<f32>()).sum::<f32>() - 6.0)
            });
            assert!(
                llrs.iter().zip(&coded(&plan, 5, &psdu)).any(|(&llr, bit)| (llr < 0.0) != *bit)
            );

            let (mut whole, mut outcomes) = (vec![0; 2500], vec![Outcome::default(); plan.n_cw()]);
            let report = receiver.receive(&plan, &llrs[..], &mut whole, &mut outcomes).unwrap();
            assert!(report.is_success() && whole == psdu, "{plan:?}");

            let ends: Vec<usize> = plan
                .codewords()
                .scan(0, |end, layout| {
                    *end += layout.transmitted();
                    Some(*end)
                })
                .collect();
            let (mut streamed, mut seen, mut pushed) = (vec![0; 2500], Vec::new(), 0);
            receiver.start(&plan);
            for count in plan.symbols() {
                receiver
                    .push(&llrs[pushed..pushed + count], |codeword| {
                        codeword.copy_to(&mut streamed);
                        seen.push(codeword.outcome);
                    })
                    .unwrap();
                pushed += count;
                assert_eq!(seen.len(), ends.partition_point(|&end| end <= pushed));
            }
            assert_eq!((receiver.finish(), streamed, seen), (Ok(report), psdu, outcomes));
        }
    }
}

#[test]
fn repeats_are_summed_without_overflow() {
    let plan = ht_plan(23, 40, true, 1);
    let (coded, distinct) = (coded(&plan, 9, &[0x5a]), plan.n_avbits() - plan.n_rep());
    assert!(plan.n_rep() > 10 * distinct);
    // The first three copies are wrong, so a saturating or a last-wins sum goes astray.
    let wrong = |index: usize| index < 3 * distinct || index >= 10 * distinct;
    let floats: Vec<f32> = clean(&coded, f32::MAX / 2.5)
        .iter()
        .enumerate()
        .map(|(i, &llr)| if wrong(i) { -llr } else { llr })
        .collect();
    let fixed: Vec<i8> = floats.iter().map(|&llr| llr as i8).collect();
    for llrs in [Llrs::Float(&floats), Llrs::Fixed(&fixed)] {
        let mut psdu = [0];
        assert!(Receiver::default().receive(&plan, llrs, &mut psdu, &mut []).unwrap().is_success());
        assert_eq!(psdu, [0x5a]);
    }
}

#[test]
fn a_tie_is_received_in_either_layout() {
    let (plan, psdu) = (ht_plan(7, 20, false, 610), octets(610));
    for (sent, n_avbits) in [(plan, 5928), (plan.with_extra(true), 6240)] {
        let (coded, mut received) = (coded(&sent, 1, &psdu), vec![0; 610]);
        let report = Receiver::default()
            .receive(&plan, coded.as_bitslice(), &mut received, &mut [])
            .unwrap();
        assert!(coded.len() == n_avbits && report.is_success() && received == psdu);
    }
}

#[test]
fn a_failed_codeword_and_a_zero_seed_are_reported() {
    let mut psdu = octets(996);
    psdu.extend(fcs(&psdu));
    let plan = ht_plan(4, 20, false, 1000);
    let mut llrs = clean(&coded(&plan, 1, &psdu), 4.0);
    llrs[2000..3200].fill(0.0);
    let (mut received, mut outcomes) = (vec![0; 1000], vec![Outcome::default(); plan.n_cw()]);
    let report =
        Receiver::default().receive(&plan, &llrs[..], &mut received, &mut outcomes).unwrap();
    assert!(outcomes.iter().enumerate().all(|(index, outcome)| outcome.converged == (index != 1)));
    assert!(
        report.failed_codewords == 1
            && fcs_is_valid(&psdu)
            && !fcs_is_valid(&received)
            && !fcs_is_valid(&[0; 3])
    );

    llrs.fill(4.0);
    let report = Receiver::default().receive(&plan, &llrs[..], &mut received, &mut []).unwrap();
    assert!(report.failed_codewords == 0 && !report.is_success());
}

#[test]
fn misuse_is_an_error_that_names_the_place() {
    let mut receiver = Receiver::default();
    for plan in [ht_plan(4, 20, false, 3000), ht_plan(23, 40, true, 1)] {
        for index in [0, 30, 3000, plan.n_avbits() - 1] {
            let mut llrs = vec![1.0; plan.n_avbits()];
            llrs[index] = f32::NAN;
            let result = receiver.receive(&plan, &llrs[..], &mut vec![0; plan.length()], &mut []);
            assert_eq!(result, Err(DecodeError::NotANumber { index }.into()));
            assert_eq!(receiver.push(&[1.0], |_| {}), Err(PpduError::NotStarted));
        }
    }
    let plan = ht_plan(4, 20, false, 100);
    receiver.start(&plan);
    assert_eq!(
        receiver.push(&[0i8; 1249], |_| {}).unwrap_err().to_string(),
        "expected 1248 LLRs, got 1249"
    );
    receiver.push(&[0i8; 1000], |_| {}).unwrap();
    assert_eq!(receiver.finish().unwrap_err().to_string(), "expected 1248 LLRs, got 1000");

    let coded = &mut Word::repeat(false, 1248);
    assert_eq!(transmit(&plan, 0, &[0; 100], coded), Err(PpduError::Seed { max: 127, actual: 0 }));
    assert_eq!(
        transmit(&plan, 128, &[0; 100], coded),
        Err(PpduError::Seed { max: 127, actual: 128 })
    );
    assert_eq!(
        transmit_with_service(&plan, 1, 0x40, &[0; 100], coded),
        Err(PpduError::Service { zeros: 7 })
    );
    assert!(
        transmit(&plan, 1, &[0; 101], coded).is_err()
            && transmit(&plan, 1, &[0; 100], &mut coded[1..]).is_err()
    );
}
