//! The text of `--soft` and `--trace`.

use anyhow::{Context, Result};
use wifi_ldpc_graph::ParityCheck;
use wifi_ldpc_graph::decode::{CheckRule, Step};
use wifi_ldpc_spec::{AnyCode, DecoderSpec, LayerValues, Posteriors};

/// One row of `--soft`.
pub(super) fn spell(posteriors: &Posteriors) -> String {
    let values: Vec<String> = match posteriors {
        Posteriors::Fixed(llrs) => llrs.iter().map(i16::to_string).collect(),
        Posteriors::Float(llrs) => llrs.iter().map(f32::to_string).collect(),
    };
    values.join(" ")
}

/// One layer of the model's `--trace`: a line for each of Q, R and P in each block column.
pub(super) fn layer_lines(layer: &LayerValues<'_>) -> String {
    let mut lines = format!("# iteration {}, row {}\n", layer.iteration, layer.row);
    let z = layer.q.len() / layer.blocks.len().max(1);
    for (index, block) in layer.blocks.iter().enumerate() {
        for (name, values) in [("q", layer.q), ("r", layer.r), ("p", layer.p)] {
            let lanes: Vec<String> = values[index * z..][..z].iter().map(i16::to_string).collect();
            lines += &format!("#   block {} {name} {}\n", block.column, lanes.join(" "));
        }
    }
    lines
}

/// Spells out the iterations of a floating-point decoder.
pub(super) struct Tracer {
    matrix: ParityCheck,
    /// What the rule's messages are.
    unit: &'static str,
    decimals: usize,
}

impl Tracer {
    pub(super) fn new(code: &AnyCode, spec: &DecoderSpec) -> Result<Self> {
        let rule = spec.algorithm.rule().context(
            "--trace is for the model and the floating-point decoders: choose one, as in --algorithm layered-min-sum",
        )?;
        let (unit, decimals) = match rule {
            CheckRule::BitFlipping => ("bits", 0),
            CheckRule::SumProductProbabilities => ("P(0)", 4),
            _ => ("LLRs", 4),
        };
        Ok(Self { matrix: code.matrix()?, unit, decimals })
    }

    /// Each line starts with `#`, so the output still reads as payloads.
    pub(super) fn lines(&self, step: &Step<'_>) -> String {
        let Self { matrix, unit, decimals } = self;
        let mut lines = format!("# iteration {} ({unit})\n", step.word.iterations);
        let mut messages = step.messages.iter();
        for (check, row) in matrix.rows().iter().enumerate() {
            lines += &format!("#   c{check} sends");
            for (bit, message) in row.iter().zip(&mut messages) {
                lines += &format!("  b{bit} {message:.decimals$}");
            }
            lines += "\n";
        }
        lines += "#   totals";
        for total in &step.totals {
            lines += &format!(" {total:.decimals$}");
        }
        let bits: String = step.word.bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect();
        let failing = step.word.unsatisfied_checks;
        lines + &format!("\n#   decision {bits}, unsatisfied checks {failing}\n")
    }
}

pub(super) fn floats(posteriors: Posteriors) -> Vec<f32> {
    match posteriors {
        Posteriors::Fixed(llrs) => llrs.into_iter().map(f32::from).collect(),
        Posteriors::Float(llrs) => llrs,
    }
}
