//! Signal fields: real ones, the standard's equations, and every refusal.

use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Plan, Width};
use wifi_ldpc::signal::{Preamble, PreambleParams, SignalError};
use wifi_ldpc::{BitBuffer, Bits};

const CHIP_HE: &str = "1111000000000010000011000011111111000010101000000000";
const NI_HE_20: &str = "1100000011111110000001100011111111000001100100000000";
const NI_HE_40: &str = "1100000011111110000101100011111111000010101110000000";
const CHIP_EHT: &str = "0000000000000111111111111110100000100100000110000000\
                        0000101001110111100000000000000000011000010010000000";
const CRAFTER_HT: &str = "111000000001111000000000111100100001011010000000";
const NI_VHT_BCC: &str = "101011111100000000000001000000010101110011000000";

fn bits(text: &str) -> BitBuffer {
    text.chars().map(|digit| digit == '1').collect()
}

fn params(change: impl FnOnce(&mut PreambleParams)) -> PreambleParams {
    let mut params = PreambleParams::default();
    change(&mut params);
    params
}

/// The CRC by long division, highest term first.
fn crc(message: &Bits) -> Vec<bool> {
    let mut dividend: Vec<bool> = message.iter().by_vals().chain([false; 8]).collect();
    dividend[..8].iter_mut().for_each(|bit| *bit ^= true);
    for position in 0..message.len() {
        if dividend[position] {
            [0, 6, 7, 8].into_iter().for_each(|term| dividend[position + term] ^= true);
        }
    }
    dividend[message.len()..].iter().map(|bit| !bit).collect()
}

/// The fields with some bits replaced, and with every CRC right again.
fn altered(fields: &str, changes: &[(usize, &str)]) -> BitBuffer {
    let mut fields = bits(fields);
    for (first, replacement) in changes {
        fields[*first..first + replacement.len()].copy_from_bitslice(&bits(replacement));
    }
    let (data, check) = if fields.len() == 48 { (34, 8) } else { (42, 4) };
    for start in (0..fields.len()).step_by(52) {
        let crc = crc(&fields[start..start + data]);
        (0..check).for_each(|bit| fields.set(start + data + bit, crc[bit]));
    }
    fields
}

#[test]
fn real_fields_give_their_packets_and_are_made_again_bit_for_bit() {
    // The MCS, MHz and streams, then the symbols, padding factor, extra flag and PSDU's octets.
    for (format, length, fields, mode, ending) in [
        (Format::He, 172, CHIP_HE, (1, 80, 1), (15, 2, false, 1773)),
        (Format::He, 3427, NI_HE_20, (0, 20, 1), (283, 4, false, 4136)),
        (Format::He, 1729, NI_HE_40, (0, 40, 1), (142, 2, false, 4137)),
        (Format::Eht, 156, CHIP_EHT, (0, 20, 2), (11, 3, true, 305)),
        (Format::Ht, 21, CRAFTER_HT, (7, 20, 1), (4, 4, false, 120)),
    ] {
        let read = Preamble::read(format, length, &bits(fields)).unwrap();
        let (plan, said) = (read.plan(), read.mode_params());
        assert_eq!((said.mcs, read.bandwidth_mhz(), said.streams), mode);
        assert_eq!((plan.n_sym(), plan.padding_factor(), plan.extra(), plan.psdu_length()), ending);
        assert_eq!(Preamble::new(plan, *read.params()), Ok(read));
    }
}

#[test]
fn the_chips_eht_packet_has_its_training_fields() {
    let read = Preamble::read(Format::Eht, 156, &bits(CHIP_EHT)).unwrap();
    let said = read.params();
    assert_eq!((said.eht_sig_symbols, said.ltf_symbols, said.ltf_size), (2, 2, 2));
    assert!(read.symbol_starts_ns().take(2).eq([60_000, 74_400]));
}

#[test]
fn a_vht_field_is_bcc_and_differs_from_ours_only_in_its_coding() {
    assert_eq!(Preamble::read(Format::Vht, 51, &bits(NI_VHT_BCC)), Err(SignalError::Bcc));
    let as_ldpc = altered(NI_VHT_BCC, &[(26, "1")]);
    let read = Preamble::read(Format::Vht, 51, &as_ldpc).unwrap();
    assert_eq!((read.plan().mode(), read.plan().n_sym()), (Mode::vht(8, 40).unwrap(), 13));
    let made = Preamble::new(read.plan(), *read.params()).unwrap();
    assert_eq!((made.l_sig_length(), made.bits()), (51, &as_ldpc[..]));
}

#[test]
fn service_holds_the_crc_of_vht_sig_b() {
    let made = |mhz, length| {
        let plan = Mode::vht(0, mhz).unwrap().plan(length).unwrap();
        Preamble::new(&plan, PreambleParams::default()).unwrap()
    };
    // That of a packet of libcrafter's.
    assert_eq!(made(20, 104).service(), 62208);
    assert_eq!(made(20, 101).vht_sig_b(), bits("01011000000000000111000000"));
    for (mhz, length) in [(40, 27), (80, 29), (160, 29)] {
        let preamble = made(mhz, 1000);
        let service = preamble.service().to_le_bytes();
        assert_eq!(preamble.vht_sig_b().len(), length);
        let expected = crc(&preamble.vht_sig_b()[..length - 6]);
        assert!(Bits::from_slice(&service[1..]).iter().by_vals().eq(expected));
    }
}

#[test]
fn each_kind_of_refusal_has_its_own_error() {
    let kind = |format, length, fields: BitBuffer| {
        let error = format!("{:?}", Preamble::read(format, length, &fields).unwrap_err());
        error.split([' ', '(']).next().unwrap().to_owned()
    };
    let vht: String =
        altered(NI_VHT_BCC, &[(26, "1")]).iter().map(|bit| if *bit { '1' } else { '0' }).collect();
    let (ht, he, eht) = (CRAFTER_HT, CHIP_HE, CHIP_EHT);
    for (expected, format, length, fields, changes) in [
        ("Bcc", Format::Ht, 21, ht, &[(30, "0")][..]),
        ("Bcc", Format::He, 172, he, &[(33, "01")]),
        ("Bcc", Format::Eht, 156, eht, &[(93, "0")]),
        ("MultiUser", Format::Vht, 51, &vht, &[(4, "100000")]),
        ("MultiUser", Format::He, 172, he, &[(0, "0")]),
        ("MultiUser", Format::He, 173, he, &[(0, "0")]),
        ("MultiUser", Format::Eht, 156, eht, &[(26, "00")]),
        ("MultiUser", Format::Eht, 156, eht, &[(26, "01")]),
        ("MultiUser", Format::Eht, 156, eht, &[(69, "1")]),
        ("NoData", Format::Ht, 21, ht, &[(8, "0000000000000000")]),
        ("NoData", Format::He, 13, he, &[]),
        ("NoData", Format::Eht, 156, eht, &[(37, "0")]),
        ("LSigLength", Format::He, 171, he, &[]),
        ("LSigLength", Format::He, 1, he, &[]),
        ("LSigLength", Format::Eht, 4098, eht, &[]),
        ("LSigLength", Format::Vht, 52, &vht, &[]),
        ("Reserved", Format::Ht, 21, ht, &[(0, "1011001")]),
        ("Reserved", Format::Ht, 21, ht, &[(28, "01")]),
        ("Reserved", Format::Ht, 21, ht, &[(26, "0")]),
        ("Reserved", Format::Vht, 51, &vht, &[(28, "0101")]),
        ("Reserved", Format::Vht, 51, &vht, &[(3, "1")]),
        ("Reserved", Format::He, 172, he, &[(3, "0011")]),
        ("Reserved", Format::He, 172, he, &[(40, "0")]),
        ("Reserved", Format::He, 172, he, &[(51, "1")]),
        ("Reserved", Format::He, 172, he, &[(7, "1"), (35, "1")]),
        ("Reserved", Format::He, 173, he, &[]),
        ("Reserved", Format::Eht, 156, eht, &[(0, "1")]),
        ("Reserved", Format::Eht, 156, eht, &[(3, "011")]),
        ("Reserved", Format::Eht, 156, eht, &[(29, "1")]),
        ("Reserved", Format::Eht, 156, eht, &[(58, "000")]),
    ] {
        assert_eq!(kind(format, length, altered(fields, changes)), expected, "{changes:?}");
    }
    for (format, fields, flipped) in
        [(Format::Ht, ht, 9), (Format::Vht, &vht, 40), (Format::He, he, 4), (Format::Eht, eht, 60)]
    {
        let mut damaged = bits(fields);
        damaged.set(flipped, !bits(fields)[flipped]);
        assert_eq!(kind(format, 156, damaged), "Crc");
        assert_eq!(kind(format, 156, bits(&fields[1..48])), "BitCount");
    }
}

#[test]
fn he_fields_that_no_capture_has_are_where_the_standard_puts_them() {
    let read = |length, changes| Preamble::read(Format::He, length, &altered(NI_HE_20, changes));

    let fifth_pair = read(3427, &[(7, "1"), (35, "1")]).unwrap();
    assert_eq!((fifth_pair.params().ltf_size, fifth_pair.params().guard_interval_ns), (4, 800));
    assert_eq!(fifth_pair.plan().mode(), Mode::he(0, 20).unwrap());

    // (3428 + 4) / 3 * 4 is 4576 µs. The preamble takes 40, and one symbol is only the extension.
    let extended = read(3428, &[(19, "10")]).unwrap();
    assert_eq!((extended.mode_params().width, extended.plan().n_sym()), (Width::Ru(106), 282));
    assert!(extended.tones().unwrap().pilots().eq([22, 48, 90, 116]));

    // After the preamble, 4536 µs hold 269 symbols and 13 midambles, and 24 µs are left over.
    let doppler = read(3421, &[(25, "1"), (41, "1")]).unwrap();
    assert_eq!((doppler.params().midamble_period, doppler.plan().n_sym()), (20, 269));
    assert!(doppler.symbol_starts_ns().skip(19).take(2).eq([356_000, 388_000]));
}

#[test]
fn a_padding_factor_of_0_means_4() {
    let mode = Mode::he(0, 20).unwrap();
    assert_eq!(Plan::from_signalled(mode, 283, 0, false).unwrap().padding_factor(), 4);
}

#[test]
fn l_sig_settles_an_ht_tie() {
    let standard = Mode::ht(7, 20, false).unwrap().plan(610).unwrap();
    assert!(standard.is_tie());
    let fields = Preamble::new(&standard, PreambleParams::default()).unwrap();
    for (length, symbols) in [(66, 19), (69, 20), (0, 19), (300, 19)] {
        let read = Preamble::read(Format::Ht, length, fields.bits()).unwrap();
        assert_eq!(read.plan().n_sym(), symbols);
    }
    let no_tie = Preamble::read(Format::Ht, 24, &bits(CRAFTER_HT)).unwrap();
    assert_eq!(no_tie.plan().n_sym(), 4);
}

/// L-SIG's length, by laying the packet's parts end to end in tenths of a microsecond.
fn plain_l_sig_length(plan: &Plan, params: &PreambleParams) -> usize {
    let format = plan.mode().format();
    let guard = usize::from(params.guard_interval_ns) / 100;
    let (ltf, symbol) = match params.ltf_size {
        0 => (40, 32 + guard),
        size => (32 * usize::from(size) + guard, 128 + guard),
    };
    let training = usize::from(params.ltf_symbols) * ltf;
    let (signals, m) = match format {
        Format::Ht => (80, 0),
        Format::Vht => (80 + 40, 0),
        Format::He if params.extended_range => (40 + 160, 1),
        Format::He => (40 + 80, 2),
        _ => (40 + 80 + 40 * usize::from(params.eht_sig_symbols), 0),
    };
    let mut time = signals + 40 + training + 10 * usize::from(params.packet_extension_us);
    for sent in 1..=plan.n_sym() {
        let is_due = sent.is_multiple_of(params.midamble_period.into());
        time += symbol + if is_due && plan.n_sym() - sent > 1 { training } else { 0 };
    }
    time.div_ceil(40) * 3 - 3 - m
}

fn check_both_ways(mode: ModeParams, params: PreambleParams) {
    let mode = Mode::new(mode).unwrap();
    for length in (1..45 * mode.n_dbps() / 8).step_by(mode.n_dbps() / 24 + 1) {
        let plan = mode.plan(length).unwrap();
        let made = Preamble::new(&plan, params).unwrap();
        assert_eq!(usize::from(made.l_sig_length()), plain_l_sig_length(&plan, made.params()));
        let read = Preamble::read(mode.format(), made.l_sig_length(), made.bits()).unwrap();
        assert_eq!((read.mode_params(), read.params()), (made.mode_params(), made.params()));
        assert!(read.plan().codewords().eq(plan.codewords()), "{made:?}");
        assert!(read.symbol_starts_ns().eq(made.symbol_starts_ns()));
    }
}

#[test]
fn ht_and_vht_packets_are_signalled_with_either_guard_interval() {
    for guard in [400, 800] {
        let plain = params(|params| params.guard_interval_ns = guard);
        for (format, mcs, mhz, streams) in
            [(Format::Ht, 2, 20, 1), (Format::Ht, 12, 40, 2), (Format::Vht, 8, 80, 3)]
        {
            let mode = ModeParams::new(format, mcs, Width::Mhz(mhz)).with_streams(streams);
            check_both_ways(mode, plain);
            check_both_ways(mode.with_stbc(true), plain);
        }
    }
    let two_as_three = ModeParams::new(Format::Ht, 9, Width::Mhz(20)).with_stbc(true);
    let streams = params(|params| (params.space_time_streams, params.extension_streams) = (3, 1));
    check_both_ways(two_as_three, streams);
}

#[test]
fn he_packets_are_signalled_with_every_timing() {
    let full = ModeParams::new(Format::He, 1, Width::Mhz(40));
    for (ltf_size, guard) in [(1, 800), (2, 800), (2, 1600), (4, 800), (4, 3200)] {
        for (extension, period) in
            [0, 4, 12, 16].into_iter().flat_map(|us| [(us, 0), (us, 10), (us, 20)])
        {
            let mut timing = PreambleParams::default();
            (timing.ltf_size, timing.guard_interval_ns) = (ltf_size, guard);
            (timing.packet_extension_us, timing.midamble_period) = (extension, period);
            check_both_ways(full.with_streams(3), timing);
            if (ltf_size, guard) != (4, 800) {
                check_both_ways(full.with_stbc(true), timing);
                check_both_ways(full.with_dcm(true), timing);
            }
            timing.extended_range = true;
            check_both_ways(ModeParams::new(Format::He, 0, Width::Ru(106)), timing);
        }
    }
}

#[test]
fn eht_packets_are_signalled_with_every_timing() {
    for (ltf_size, guard) in [(2, 800), (2, 1600), (4, 800), (4, 3200)] {
        for (extension, sig_mcs, ltf_symbols) in [(0, 0, 0), (12, 1, 4), (16, 3, 8), (20, 15, 2)] {
            let mut timing = PreambleParams::default();
            (timing.ltf_size, timing.guard_interval_ns) = (ltf_size, guard);
            (timing.packet_extension_us, timing.eht_sig_mcs) = (extension, sig_mcs);
            timing.ltf_symbols = ltf_symbols;
            for (mcs, mhz) in [(13, 320), (14, 80), (15, 20)] {
                check_both_ways(ModeParams::new(Format::Eht, mcs, Width::Mhz(mhz)), timing);
            }
        }
    }
}

#[test]
fn puncturing_leaves_a_multi_ru_with_its_gap_in_the_right_block() {
    // The bandwidth and the pattern as sent, what is left, its partial block, and a missing tone.
    for (bandwidth, pattern, unit, block, missing) in [
        ("010", "01000", "484+242", None, -100),
        ("110", "10000", "996+484+242", Some(0), -900),
        ("110", "00110", "996+484", Some(1), 700),
        ("001", "11000", "3x996+484", Some(1), -700),
        ("101", "01010", "3x996", None, -300),
        ("001", "10110", "2x996+484", Some(0), -700),
        ("001", "00011", "2x996+484", Some(2), 700),
    ] {
        let fields = altered(CHIP_EHT, &[(3, bandwidth), (29, pattern)]);
        let read = Preamble::read(Format::Eht, 156, &fields).unwrap();
        let mode = Mode::eht(0, unit.parse::<Width>().unwrap()).unwrap().with_streams(2).unwrap();
        let mode = block.map_or(mode, |block| mode.with_partial_block_at(block).unwrap());
        assert_eq!(read.plan().mode(), mode);
        let tones = read.tones().unwrap();
        assert_eq!((tones.partial_block(), 2 * tones.data().len()), (block, mode.n_cbps()));
        assert!(tones.data().all(|tone| tone != missing));
        assert_eq!(Preamble::new(read.plan(), *read.params()), Ok(read));
    }
}

#[test]
fn a_transmitter_is_refused_what_it_cannot_signal() {
    let plan = |mode: Result<Mode, _>, length| mode.unwrap().plan(length).unwrap();
    let he = plan(Mode::he(0, 20), 100);
    for (plan, params) in [
        (he, params(|params| params.guard_interval_ns = 400)),
        (he, params(|params| params.packet_extension_us = 20)),
        (he, params(|params| params.midamble_period = 15)),
        (he, params(|params| params.ltf_symbols = 2)),
        (he, params(|params| params.bss_color = 64)),
        (he, params(|params| params.extension_streams = 255)),
        (plan(Mode::he(0, Width::Ru(52)), 100), PreambleParams::default()),
        (plan(Mode::eht(0, Width::Ru(1480)), 100), params(|params| params.ru_index = 1)),
        (plan(Mode::ht(7, 20, false), 120).with_extra(true), PreambleParams::default()),
    ] {
        let refusal = Preamble::new(&plan, params);
        assert!(matches!(refusal, Err(SignalError::Params { .. })), "{refusal:?}");
    }
    let long = Preamble::new(&plan(Mode::he(0, 20), 6000), PreambleParams::default());
    assert!(matches!(long, Err(SignalError::TooLong { .. })));
}

#[test]
fn no_field_with_a_right_crc_makes_it_panic() {
    use rand::{RngExt, SeedableRng};
    let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut accepted = 0;
    for (format, real) in [
        (Format::Ht, CRAFTER_HT),
        (Format::Vht, NI_VHT_BCC),
        (Format::He, CHIP_HE),
        (Format::Eht, CHIP_EHT),
    ] {
        for _ in 0..5000 {
            let changes = [(); 12].map(|()| {
                (random.random_range(0..real.len()), ["0", "1"][random.random_range(0..2)])
            });
            let length = random.random_range(0..4200);
            if let Ok(read) = Preamble::read(format, length, &altered(real, &changes)) {
                assert!(read.tones().is_ok() && read.symbol_starts_ns().is_sorted());
                accepted += 1;
            }
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
