//! A look inside one codeword's decoding: `--soft` and `--trace`.

use std::io::Write;

use anyhow::{Result, bail};
use wifi_ldpc::{Decoder, Llrs};
use wifi_ldpc_graph::decode::{CheckRule, Step, Textbook};
use wifi_ldpc_spec::{Algorithm, AnyCode};

use super::Job;

pub(super) fn posteriors(job: &Job<'_>, llrs: Llrs<'_>, text: &mut Vec<u8>) -> Result<()> {
    let (&AnyCode::Wifi(code), Algorithm::Fast(_)) = (&job.code, job.spec.algorithm) else {
        bail!("--soft is for the fast decoder: with another algorithm, --trace shows the totals");
    };
    let mut posteriors = vec![0; job.length];
    let _ = Decoder::with_config(code, job.spec.config(job.args.decoder.backend()))?
        .decode_soft(llrs, &mut posteriors)?;
    Ok(writeln!(text, "{}", posteriors.iter().map(i8::to_string).collect::<Vec<_>>().join(" "))?)
}

/// Its lines start with `#`, so the output still reads as payloads.
pub(super) fn trace(job: &Job<'_>, llrs: Llrs<'_>, text: &mut Vec<u8>) -> Result<()> {
    let Algorithm::Textbook(rule, schedule) = job.spec.algorithm else {
        bail!(
            "--trace is for the floating-point decoders: choose one, as in --algorithm layered-min-sum"
        );
    };
    let (matrix, mut floats) = (job.code.matrix()?, vec![0.0; llrs.len()]);
    llrs.to_floats(&mut floats);
    let (unit, decimals) = match rule {
        CheckRule::BitFlipping => ("bits", 0),
        CheckRule::SumProductProbabilities => ("P(0)", 4),
        _ => ("LLRs", 4),
    };
    let mut lines = String::new();
    let mut show = |step: Step<'_>| {
        lines += &format!("# iteration {} ({unit})\n", step.word.iterations);
        let mut messages = step.messages.iter();
        for (check, row) in matrix.rows().iter().enumerate() {
            let sent: String = row
                .iter()
                .zip(&mut messages)
                .map(|(bit, message)| format!("  b{bit} {message:.decimals$}"))
                .collect();
            lines += &format!("#   c{check} sends{sent}\n");
        }
        let totals: String =
            step.totals.iter().map(|total| format!(" {total:.decimals$}")).collect();
        let bits: String = step.word.bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect();
        lines += &format!(
            "#   totals{totals}\n#   decision {bits}, unsatisfied checks {}\n",
            step.word.unsatisfied_checks
        );
    };
    Textbook {
        rule,
        schedule,
        max_iterations: job.spec.max_iterations,
        early_stop: job.spec.early_stop,
    }
    .decode(&matrix, &floats, Some(&mut show))?;
    text.extend(lines.bytes());
    Ok(())
}
