//! The subcarriers that `ppdu plan` shows.

use anyhow::{Context, Result};
use serde_json::{Value, json};
use wifi_ldpc::ppdu::{Format, Width};
use wifi_ldpc::tones::Tones;

/// The tones of a resource unit in `channel`, or else in the narrowest channel that has its index.
pub(super) fn of_resource_unit(
    format: Format,
    channel: Option<Width>,
    unit: Width,
    index: Option<u8>,
) -> Result<Tones> {
    let in_channel = |mhz, index: u8| Tones::of_resource_unit(format, mhz, unit, index.into());
    let mhz = match channel {
        Some(Width::Mhz(mhz)) => mhz,
        _ => {
            let has_it = |&mhz: &u16| in_channel(mhz, index.unwrap_or(1)).is_ok();
            [20, 40, 80, 160, 320].into_iter().find(has_it).unwrap_or(20)
        }
    };
    let is_the_only_one = in_channel(mhz, 2).is_err();
    let index = index.or(is_the_only_one.then_some(1)).with_context(|| {
        format!("{mhz} MHz has several resource units of {unit} tones: say which with --ru-index")
    })?;
    Ok(in_channel(mhz, index)?)
}

pub(super) fn add_to_json(tones: &Tones, object: &mut Value) {
    object["fft_size"] = json!(tones.fft_size());
    object["data_tones"] = tones.data().collect();
    object["pilot_tones"] = tones.pilots().collect();
}

pub(super) fn describe(tones: &Tones) -> String {
    let mut used: Vec<i16> = tones.data().chain(tones.pilots()).collect();
    used.sort_unstable();
    let runs = used.chunk_by(|lower, upper| lower + 1 == *upper);
    let runs: Vec<String> =
        runs.map(|run| format!("{} to {}", run[0], run[run.len() - 1])).collect();
    let pilots: Vec<String> = tones.pilots().map(|pilot| pilot.to_string()).collect();
    format!(
        "tones:       {} for data and {} pilots, in an FFT of {}\nused:        {}\npilots:      {}\n",
        tones.data().len(),
        pilots.len(),
        tones.fft_size(),
        runs.join(", "),
        pilots.join(", "),
    )
}
