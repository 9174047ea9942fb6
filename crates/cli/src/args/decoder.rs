//! Choosing a decoder's settings.

use anyhow::{Result, ensure};
use clap::Args;
use wifi_ldpc::Backend;
use wifi_ldpc_spec::{Algorithm, AnyCode, DecoderSpec};

/// The help of `--algorithm`, which starts with `summary`.
pub(crate) fn algorithm_help(summary: &str) -> String {
    format!("{summary}:{}", Algorithm::help())
}

#[derive(Args)]
pub(crate) struct DecoderArgs {
    /// The most iterations for a codeword
    #[arg(long, value_name = "N", default_value_t = DecoderSpec::default().max_iterations)]
    max_iterations: u16,
    /// Run every iteration, even after a codeword has converged
    #[arg(long)]
    no_early_stop: bool,
    /// Give the codewords that fail up to 50 iterations of sum-product
    #[arg(long)]
    rescue: bool,
    /// Multiply float LLRs by this many units (4 suits true LLRs) instead of finding their scale
    #[arg(long, value_name = "UNITS")]
    scale: Option<f32>,
    /// portable, sse4.1, avx2, avx512 or neon [default: the best for this CPU]
    #[arg(long, value_name = "NAME")]
    backend: Option<Backend>,
}

impl DecoderArgs {
    pub(crate) fn backend(&self) -> Backend {
        self.backend.unwrap_or_else(Backend::best)
    }

    pub(crate) fn spec(&self, algorithm: Option<Algorithm>, code: &AnyCode) -> Result<DecoderSpec> {
        let algorithm = algorithm.unwrap_or_else(|| Algorithm::default_for(code));
        let algorithm = if self.rescue { algorithm.with_rescue()? } else { algorithm };
        ensure!(
            self.scale.is_none() || algorithm.is_fixed_point(),
            "--scale is for the fast decoder, not for {algorithm}"
        );
        Ok(DecoderSpec {
            algorithm,
            max_iterations: self.max_iterations,
            early_stop: !self.no_early_stop,
            scale: self.scale,
        })
    }
}
