//! BCC users' durations, the limits on lengths, equality of modes, and EHT's seeds.

use wifi_ldpc_bits::Bits;
use wifi_ldpc_packet::ppdu::{
    Format, InitialDuration, Mode, ModeParams, Plan, Scrambler, SeedSpelling, Width,
};

fn mode(format: Format, mcs: u8, width: Width) -> Mode {
    Mode::new(ModeParams::new(format, mcs, width)).unwrap()
}

#[test]
fn a_bcc_users_tail_bits_count() {
    // N_DBPS is 117, and 30 in a quarter. With the SERVICE field, 12 octets are 112 bits.
    let he = mode(Format::He, 0, Width::Ru(242));
    let duration = |symbols, padding_factor| Ok(InitialDuration { symbols, padding_factor });
    assert_eq!(InitialDuration::of_bcc_user(he, 11, 1), duration(1, 4));
    assert_eq!(InitialDuration::of_bcc_user(he, 12, 1), duration(2, 1));
    // N_DBPS is 1560, and 192 octets leave room for 8 bits.
    let vht = mode(Format::Vht, 9, Width::Mhz(80));
    assert_eq!(InitialDuration::of_bcc_user(vht, 192, 1), duration(1, 4));
    assert_eq!(InitialDuration::of_bcc_user(vht, 192, 2), duration(2, 4));
    for (mode, length, encoders) in [(he, 0, 1), (he, 9, 2), (vht, 9, 0), (vht, usize::MAX, 1)] {
        assert!(InitialDuration::of_bcc_user(mode, length, encoders).is_err());
    }
}

#[test]
fn a_bcc_user_stretches_the_packet_as_an_ldpc_user_would() {
    let modes = [3, 7].map(|mcs| mode(Format::He, mcs, Width::Ru(106)));
    let users = [Plan::new(modes[0], 100).unwrap(), Plan::new(modes[1], 700).unwrap()];
    for symbols in 1..30 {
        for padding_factor in 1..=4 {
            let mut aligned = users;
            Plan::align_users_to(&mut aligned, InitialDuration { symbols, padding_factor })
                .unwrap();

            // The first user, made that long, takes the BCC user's place.
            let stretched = Plan::from_signalled(modes[0], symbols, padding_factor, false).unwrap();
            let mut expected = [users[0], users[1], stretched];
            Plan::align_users(&mut expected).unwrap();
            assert_eq!(aligned, expected[..2]);
        }
    }
    for (symbols, padding_factor) in [(5, 5), (usize::MAX, 4)] {
        let least = InitialDuration { symbols, padding_factor };
        assert!(Plan::align_users_to(&mut users.clone(), least).is_err());
    }
}

#[test]
fn padding_passes_the_longest_length_by_less_than_a_symbol() {
    let mut passes = false;
    for mcs in 0..=13 {
        let mode = mode(Format::Eht, mcs, Width::Mhz(320));
        let longest = Format::Eht.max_length();
        let excess = Plan::new(mode, longest).unwrap().psdu_length() - longest;
        assert!(8 * excess < mode.n_dbps() && Plan::new(mode, longest + 1).is_err());
        passes |= excess > 0;
    }
    assert!(passes);
}

#[test]
fn modes_with_the_same_coded_bits_are_equal() {
    assert_eq!(Mode::ht(3, 20, false), Mode::ht(9, 20, false));
    assert_ne!(Mode::ht(3, 20, false), Mode::ht(4, 20, false));
    let multi = mode(Format::Eht, 3, Width::Ru(1480));
    assert_eq!(multi.with_partial_block_at(1), Ok(multi));
    assert_ne!(multi.with_partial_block_at(0), Ok(multi));
    assert!(mode(Format::Eht, 3, Width::Mhz(160)).with_partial_block_at(0).is_err());
}

#[test]
fn each_spelling_of_a_seed_gives_the_same_sequence() {
    for seed in 1..2048 {
        let mut octets = [0; 2];
        Scrambler::new(Format::Eht, seed).unwrap().apply(Bits::from_slice_mut(&mut octets));
        let sequence = u16::from_le_bytes(octets);
        assert_eq!(SeedSpelling::FirstBitLowest.spell(seed), Ok(sequence & 0x7ff));

        let register = SeedSpelling::Register.spell(seed).unwrap();
        let mut bits: Vec<u16> = (0..11).rev().map(|cell| register >> cell & 1).collect();
        for time in 0..16 {
            bits.push(bits[time] ^ bits[time + 2]);
            assert_eq!(bits[time + 11], sequence >> time & 1);
        }
        for spelling in [SeedSpelling::FirstBitLowest, SeedSpelling::Register] {
            assert_eq!(spelling.to_seed(spelling.spell(seed).unwrap()), Ok(seed));
        }
    }
    assert!(SeedSpelling::Register.to_seed(0).is_err());
    assert!(SeedSpelling::FirstBitLowest.to_seed(2048).is_err());
}
