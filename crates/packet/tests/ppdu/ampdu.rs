//! Building A-MPDUs, and finding their frames again after damage.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use wifi_ldpc_packet::ppdu::{Format, PpduError, ampdu, fcs};

fn frame(rng: &mut Xoshiro256PlusPlus, length: usize) -> Vec<u8> {
    let mut frame: Vec<u8> = (4..length).map(|_| rng.random()).collect();
    frame.extend(fcs(&frame));
    frame
}

fn built(format: Format, frames: &[Vec<u8>], padding: usize) -> Vec<u8> {
    let mut psdu = vec![0xff; ampdu::length(format, frames).unwrap() + padding];
    assert_eq!(ampdu::build(format, frames, &mut psdu), Ok(psdu.len() - padding));
    psdu
}

fn good_frames(psdu: &[u8]) -> Vec<&[u8]> {
    ampdu::mpdus(Format::He, psdu).filter(|mpdu| mpdu.fcs_ok).map(|mpdu| mpdu.octets).collect()
}

/// A delimiter whose CRC comes from a shift register, a bit at a time.
fn plain_delimiter(length: usize, eof: bool) -> [u8; 4] {
    let word = (length % 4096 * 16 + length / 4096 * 4 + usize::from(eof)) as u16;
    let mut register = 0xffu8;
    for bit in 0..16 {
        let feedback = (register >> 7) ^ (word >> bit & 1) as u8;
        register = (register << 1) ^ (feedback * 0b111);
    }
    [word as u8, (word >> 8) as u8, !register.reverse_bits(), 0x4e]
}

#[test]
fn the_fcs_has_the_catalogued_check_value() {
    assert_eq!(fcs(b"123456789"), 0xcbf4_3926u32.to_le_bytes());
    let long = b"The quick brown fox jumps over the lazy dog";
    assert_eq!(fcs(long), 0x414f_a339u32.to_le_bytes());
}

#[test]
fn padding_is_the_known_empty_delimiters() {
    let frames = [vec![7; 5]];
    assert_eq!(built(Format::Ht, &frames, 9)[9..], [0, 0, 0, 0, 0, 0x14, 0x4e, 0, 0]);
    assert_eq!(built(Format::Vht, &frames, 9)[9..], [0, 0, 0, 1, 0, 0x79, 0x4e, 0, 0]);
}

#[test]
fn delimiters_match_a_shift_register() {
    for length in (1..16_383).step_by(37).chain([4095, 4096, 16_383]) {
        for (count, eof) in [(1, true), (2, false)] {
            let psdu = built(Format::Eht, &vec![vec![0; length]; count], 0);
            assert_eq!(psdu[..4], plain_delimiter(length, eof));
            let first = ampdu::mpdus(Format::Eht, &psdu).next().unwrap();
            assert_eq!((first.offset, first.octets.len(), first.eof), (4, length, eof));
        }
    }
}

#[test]
fn frames_and_buffers_of_the_wrong_size_are_refused() {
    for (format, max, actual) in
        [(Format::Ht, 4095, 4096), (Format::He, 16_383, 16_384), (Format::He, 16_383, 0)]
    {
        let frames = [vec![0; 10], vec![0; actual]];
        let error = PpduError::FrameLength { index: 1, max, actual };
        assert_eq!(ampdu::length(format, &frames), Err(error));
    }
    assert!(ampdu::build(Format::He, &[[0; 10]], &mut [0; 13]).is_err());
}

#[test]
fn damage_costs_only_the_frames_that_it_touches() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..500 {
        let lengths: Vec<usize> = (0..12).map(|_| rng.random_range(14..400)).collect();
        let frames: Vec<_> = lengths.iter().map(|&length| frame(rng, length)).collect();
        let sent = built(Format::He, &frames, rng.random_range(0..300));
        assert!(ampdu::is_intact(Format::He, &sent) && good_frames(&sent) == frames);

        let mut psdu = sent.clone();
        let start = rng.random_range(0..psdu.len());
        psdu.iter_mut().skip(start).take(203).for_each(|octet| *octet = rng.random());
        let mut untouched = Vec::new();
        for mpdu in ampdu::mpdus(Format::He, &sent) {
            let subframe = mpdu.offset - 4..mpdu.offset + mpdu.octets.len();
            if psdu[subframe.clone()] == sent[subframe] {
                untouched.push(mpdu.octets);
            }
        }
        assert_eq!(good_frames(&psdu), untouched);
        assert!(untouched.len() == frames.len() || !ampdu::is_intact(Format::He, &psdu));
    }
}

#[test]
fn a_chance_delimiter_does_not_hide_the_frames_behind_it() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(2);
    let frames = [(); 4].map(|()| frame(rng, 100));
    for at in [0, 40] {
        let mut psdu = built(Format::He, &frames, 0);
        psdu[..4].fill(0xff);
        psdu[at..at + 4].copy_from_slice(&plain_delimiter(250, false));
        assert_eq!(good_frames(&psdu), frames[1..]);
    }
}

#[test]
fn zeros_at_the_end_are_padding_but_a_lost_or_cut_frame_is_not() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(3);
    let mut psdu = built(Format::He, &[frame(rng, 30), frame(rng, 30)], 0);
    assert!(!ampdu::is_intact(Format::He, &psdu[..psdu.len() - 1]));
    psdu.extend([0; 50]);
    assert!(ampdu::is_intact(Format::He, &psdu));
    psdu[36 + 2] ^= 1;
    let mut walk = ampdu::mpdus(Format::He, &psdu);
    assert_eq!((walk.by_ref().count(), walk.bad_delimiters()), (1, 1));
    assert!(!ampdu::is_intact(Format::He, &psdu) && !ampdu::is_intact(Format::He, &[]));
}
