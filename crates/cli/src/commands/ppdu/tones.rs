//! The subcarriers that `ppdu plan` shows.

use serde_json::{Value, json};
use wifi_ldpc::tones::Tones;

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
