//! Modes to sweep over.
#![allow(unreachable_pub)]

use wifi_ldpc_packet::ppdu::{Format, Mode, ModeParams, Width};

pub const WIDTHS: [&str; 21] = [
    "20",
    "40",
    "80",
    "160",
    "320",
    "26",
    "52",
    "52+26",
    "106",
    "106+26",
    "242",
    "484",
    "484+242",
    "996",
    "996+484",
    "996+484+242",
    "2x996",
    "2x996+484",
    "3x996",
    "3x996+484",
    "4x996",
];

/// Every mode of a format, with duplicates of the same sizes left out.
pub fn modes(format: Format) -> Vec<Mode> {
    let mut seen = std::collections::HashSet::new();
    let mut all = Vec::new();
    for (mcs, width) in
        (0..=77).flat_map(|mcs| WIDTHS.map(|width| (mcs, width.parse::<Width>().unwrap())))
    {
        for (streams, flags) in
            (0..=9).flat_map(|streams| (0..4).map(move |flags| (streams, flags)))
        {
            let params = ModeParams::new(format, mcs, width)
                .with_streams(streams)
                .with_stbc(flags & 1 == 1)
                .with_dcm(flags > 1);
            all.extend(
                Mode::new(params)
                    .ok()
                    .filter(|mode| seen.insert((mode.n_cbps(), mode.rate(), mode.m_stbc()))),
            );
        }
    }
    all
}
