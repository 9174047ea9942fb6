//! Subcarriers against the standard's tables, and FFT bins.

use std::collections::BTreeSet;

use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Width};
use wifi_ldpc::symbols::Layout;
use wifi_ldpc::tones::{BinOrder, Tones};

fn used(tones: &Tones) -> BTreeSet<i16> {
    tones.data().chain(tones.pilots()).collect()
}

fn about(centres: &[i16], distances: &[i16]) -> BTreeSet<i16> {
    let pairs = |centre| distances.iter().flat_map(move |away| [centre - away, centre + away]);
    centres.iter().flat_map(pairs).collect()
}

#[test]
fn whole_channels_have_their_tones() {
    let (he_80, eht_80) =
        ([24, 92, 158, 226, 266, 334, 400, 468], [18, 86, 152, 220, 266, 334, 400, 468]);
    for (format, mhz, centres, range, pilots) in [
        (Format::Ht, 20, &[0][..], 1..=28, &[7, 21][..]),
        (Format::Ht, 40, &[0], 2..=58, &[11, 25, 53]),
        (Format::Vht, 80, &[0], 2..=122, &[11, 39, 75, 103]),
        (Format::Vht, 160, &[-128, 128], 2..=122, &[11, 39, 75, 103]),
        (Format::Eht, 20, &[0], 2..=122, &[22, 48, 90, 116]),
        (Format::He, 40, &[0], 3..=244, &[10, 36, 78, 104, 144, 170, 212, 238]),
        (Format::He, 80, &[0], 3..=500, &he_80),
        (Format::He, 160, &[-512, 512], 3..=500, &he_80),
        (Format::Eht, 80, &[0], 3..=500, &eht_80),
        (Format::Eht, 320, &[-1536, -512, 512, 1536], 3..=500, &eht_80),
    ] {
        let mode = Mode::new(ModeParams::new(format, 0, Width::Mhz(mhz))).unwrap();
        let tones = Tones::new(&mode).unwrap();
        assert!(tones.pilots().eq(about(centres, pilots)), "{format} {mhz}");
        assert_eq!(used(&tones), about(centres, &range.collect::<Vec<_>>()));
        assert_eq!(tones.data().count(), Layout::new(&mode).unwrap().tones());
    }
    for mhz in [80, 160, 320] {
        let duplicated = Mode::eht(14, mhz).unwrap();
        let data_tones = Tones::new(&duplicated).unwrap().data().len();
        assert_eq!(data_tones, Layout::new(&duplicated).unwrap().tones());
    }
}

#[test]
fn resource_units_have_their_tones() {
    use Format::{Eht, He};
    for (format, mhz, unit, index, runs, pilots) in [
        (He, 20, 26, 3, &[-68..=-43][..], &[-62, -48][..]),
        (He, 20, 26, 5, &[-16..=-4, 4..=16], &[-10, 10]),
        (He, 20, 52, 4, &[70..=121], &[76, 90, 102, 116]),
        (He, 20, 106, 1, &[-122..=-17], &[-116, -90, -48, -22]),
        (He, 40, 26, 14, &[111..=136], &[116, 130]),
        (He, 40, 106, 3, &[4..=109], &[10, 36, 78, 104]),
        (He, 80, 26, 19, &[-16..=-4, 4..=16], &[-10, 10]),
        (He, 80, 26, 20, &[18..=43], &[24, 38]),
        (He, 80, 52, 6, &[-203..=-152], &[-198, -184, -172, -158]),
        (He, 80, 242, 2, &[-258..=-17], &[-252, -226, -184, -158, -118, -92, -50, -24]),
        (He, 160, 26, 38, &[13..=38], &[18, 32]),
        (Eht, 80, 26, 14, &[-145..=-120], &[-140, -126]),
        (Eht, 80, 242, 3, &[12..=253], &[18, 44, 86, 112, 152, 178, 220, 246]),
        (Eht, 320, 26, 148, &[2010..=2035], &[2016, 2030]),
        (Eht, 20, 78, 1, &[-95..=-70, -68..=-17], &[-90, -76, -62, -48, -36, -22]),
        (Eht, 20, 132, 2, &[-16..=-4, 4..=122], &[-10, 10, 22, 48, 90, 116]),
    ] {
        let tones = Tones::of_resource_unit(format, mhz, Width::Ru(unit), index).unwrap();
        assert_eq!(used(&tones), runs.iter().cloned().flatten().collect(), "{mhz} {unit} {index}");
        assert!(tones.pilots().eq(pilots.iter().copied()), "{mhz} {unit} {index}");
    }
}

#[test]
fn a_channel_has_so_many_units_of_each_size_and_each_suits_its_mode() {
    let units =
        [26, 52, 78, 106, 132, 242, 484, 726, 996, 1480, 1722, 1992, 2476, 2988, 3472, 3984];
    for (format, mhz, counts) in [
        (Format::He, 20, [9, 4, 0, 2, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
        (Format::He, 160, [74, 32, 0, 16, 0, 8, 4, 0, 2, 0, 0, 1, 0, 0, 0, 0]),
        (Format::Eht, 40, [18, 8, 6, 4, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0]),
        (Format::Eht, 80, [36, 16, 12, 8, 8, 4, 2, 4, 1, 0, 0, 0, 0, 0, 0, 0]),
        (Format::Eht, 320, [144, 64, 48, 32, 32, 16, 8, 16, 4, 8, 16, 2, 12, 4, 8, 1]),
    ] {
        for (unit, count) in units.into_iter().zip(counts) {
            let width = Width::Ru(unit);
            let indexes = (0..200).chain([usize::MAX]);
            let found =
                indexes.flat_map(|index| Tones::of_resource_unit(format, mhz, width, index));
            let mut distinct = BTreeSet::new();
            for tones in found {
                let mode = Mode::new(ModeParams::new(format, 0, width)).unwrap();
                assert_eq!((tones.data().len(), used(&tones).len()), (mode.n_cbps(), unit.into()));
                distinct.insert(used(&tones));
            }
            assert_eq!(distinct.len(), count, "{format} {mhz} {unit}");
        }
    }
}

#[test]
fn data_tones_come_out_of_bins_in_either_order_and_go_back() {
    let tones = Tones::new(&Mode::ht(0, 20, false).unwrap()).unwrap();
    for size in [64, 128] {
        let shifted: Vec<i16> = (-size / 2..size / 2).collect();
        let natural: Vec<i16> = (0..size / 2).chain(-size / 2..0).collect();
        for (order, bins) in [(BinOrder::Shifted, shifted), (BinOrder::Natural, natural)] {
            let mut data = [0; 52];
            tones.extract(&bins, order, &mut data).unwrap();
            assert!(tones.data().eq(data));

            let mut filled = vec![99; bins.len()];
            tones.insert(&data, order, &mut filled).unwrap();
            let expected = bins.iter().map(|bin| if data.contains(bin) { *bin } else { 99 });
            assert!(expected.eq(filled));
        }
    }
    assert!(tones.extract(&[0; 63], BinOrder::Natural, &mut [0; 52]).is_err());
    assert!(tones.insert(&[0; 56], BinOrder::Natural, &mut [0; 64]).is_err());
}
