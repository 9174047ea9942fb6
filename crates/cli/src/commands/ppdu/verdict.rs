//! Prints the library's verdict on a received packet, as JSON and as notes.

use serde_json::{Value, json};
use wifi_ldpc::ppdu::ampdu::Mpdu;
use wifi_ldpc::ppdu::{Cause, Diagnosis, Format, Verdict};
use wifi_ldpc::{Outcome, Received};

/// What to advise for one kind of input.
pub(super) struct Hints {
    /// How to get the opposite sign.
    pub(super) for_sign: &'static str,
    /// What to check if no codeword converged.
    pub(super) for_total_failure: String,
}

pub(super) fn to_json(received: &Received, format: Format) -> Value {
    let codeword = |outcome: &Outcome| {
        json!({
            "converged": outcome.converged,
            "iterations": outcome.iterations,
            "unsatisfied_checks": outcome.unsatisfied_checks,
            "rescued": outcome.rescued,
            "guessed": outcome.guessed,
        })
    };
    let frame = |frame: Mpdu<'_>| {
        let Mpdu { offset, octets, fcs_ok, .. } = frame;
        json!({"offset": offset, "length": octets.len(), "fcs_ok": fcs_ok})
    };
    let diagnosis =
        |found: Diagnosis| json!({"cause": found.cause.name(), "confirmed": found.confirmed});
    let (report, verdict) = (received.report(), received.verdict());
    let mut object = json!({
        "psdu": hex::encode(received.psdu()),
        "success": verdict.success,
        "fcs_valid": verdict.is_intact(),
        "diagnosis": verdict.diagnosis.map(diagnosis),
        "scrambler_seed": report.scrambler_seed,
        "service": report.service,
        "snr_db": report.snr_db().map(|db| rounded(db, 2)),
        "gain": report.gain().map(|gain| rounded(gain, 4)),
        "codewords": received.outcomes().iter().map(codeword).collect::<Value>(),
    });
    super::seed::add_spellings(&mut object, format, report.scrambler_seed);
    object["mpdus"] = received.frames().map(frame).collect();
    object["bad_delimiters"] = json!(verdict.bad_delimiters);
    object
}

/// An estimate, without the digits that widening it to `f64` would add.
fn rounded(value: f32, decimals: i32) -> f64 {
    let unit = 10f64.powi(decimals);
    (f64::from(value) * unit).round() / unit
}

/// Says what went wrong, if anything did. A wrong FCS alone is said only if the user
/// `wants_frames`, since a PSDU need not hold any.
pub(super) fn explain(received: &Received, hints: &Hints, wants_frames: bool) {
    let (outcomes, verdict) = (received.outcomes(), received.verdict());
    let failed = received.report().failed_codewords;
    if !verdict.success {
        if let Some(first) = outcomes.iter().position(|outcome| !outcome.converged) {
            let (total, number) = (outcomes.len(), first + 1);
            note!(
                "{failed} of {total} codewords did not converge, the first being number {number}"
            );
        } else if received.report().scrambler_seed.is_none() {
            note!("the scrambler seed came out as zero, and no valid FCS confirms that");
        }
    }
    if let Some(diagnosis) = verdict.diagnosis {
        note!("{diagnosis}");
        note!("hint: {}", remedy(diagnosis.cause, hints));
    } else if !verdict.success && failed == outcomes.len() {
        note!("hint: {}", hints.for_total_failure);
    } else if verdict.success && wants_frames && !verdict.is_intact() {
        note!("{}", lost_frames(&verdict));
    }
}

fn remedy(cause: Cause, hints: &Hints) -> String {
    match cause {
        Cause::OtherFormat(_) => format!("try --format {}", cause.name()),
        Cause::OppositeSign => hints.for_sign.into(),
        _ => "unless the transmitter set those bits, check --format and the input's sign".into(),
    }
}

/// What is wrong with frames that are not intact.
fn lost_frames(verdict: &Verdict) -> String {
    const WRONG: &str = "the frame check sequence is wrong";
    let total = verdict.frames;
    let wrong = total - verdict.good_frames;
    if total == 0 {
        format!("{WRONG}, and the PSDU has no A-MPDU delimiter before a frame")
    } else if wrong == 0 {
        format!("a delimiter is bad, so the A-MPDU may have had more frames than {total}")
    } else if verdict.is_ampdu {
        format!("{WRONG} in {wrong} of the A-MPDU's {total} frames")
    } else {
        WRONG.into()
    }
}
