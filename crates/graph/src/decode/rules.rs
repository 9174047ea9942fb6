//! What a check tells its bits, apart from when it does so.

use wifi_ldpc_decoder::sum_product_rule;

/// A check rule, with the kind of belief that it passes.
pub(super) trait Rule {
    type Belief: Copy;

    fn belief(&self, llr: f32) -> Self::Belief;
    fn llr(&self, belief: Self::Belief) -> f32;
    /// What two independent beliefs say together.
    fn join(&self, a: Self::Belief, b: Self::Belief) -> Self::Belief;
    /// What is left of `total` without `part`.
    fn without(&self, total: Self::Belief, part: Self::Belief) -> Self::Belief;
    /// Sets each message from all the other inputs.
    fn check(&self, inputs: &[Self::Belief], messages: &mut [Self::Belief]);

    /// The number that a trace shows.
    fn shown(&self, belief: Self::Belief) -> f32 {
        self.llr(belief)
    }
}

/// The rules that pass LLRs.
pub(super) enum OnLlrs {
    SumProduct,
    /// The least magnitude, times `factor`, less `offset`.
    MinSum {
        factor: f32,
        offset: f32,
    },
}

/// Far above any real LLR, and low enough that sums of messages stay finite.
const LARGEST_MESSAGE: f32 = 1e30;

impl Rule for OnLlrs {
    type Belief = f32;

    fn belief(&self, llr: f32) -> f32 {
        llr
    }

    fn llr(&self, belief: f32) -> f32 {
        belief
    }

    fn join(&self, a: f32, b: f32) -> f32 {
        a + b
    }

    fn without(&self, total: f32, part: f32) -> f32 {
        total - part
    }

    fn check(&self, inputs: &[f32], messages: &mut [f32]) {
        let &Self::MinSum { factor, offset } = self else {
            return sum_product_rule::<1>(inputs.as_chunks().0, messages.as_chunks_mut().0);
        };
        let (mut least, mut second, mut negative) = (LARGEST_MESSAGE, LARGEST_MESSAGE, false);
        for input in inputs {
            (least, second) = (least.min(input.abs()), second.min(least.max(input.abs())));
            negative ^= *input < 0.0;
        }
        for (input, message) in inputs.iter().zip(messages) {
            let magnitude =
                (factor * if input.abs() == least { second } else { least } - offset).max(0.0);
            *message = if negative != (*input < 0.0) { -magnitude } else { magnitude };
        }
    }
}

/// Sum-product on the pair P(0), P(1).
pub(super) struct OnProbabilities;

/// No message is quite certain, or one could not be divided out again.
const LEAST_PROBABILITY: f64 = 1e-12;

fn normalised([zero, one]: [f64; 2]) -> [f64; 2] {
    [zero / (zero + one), one / (zero + one)]
}

impl Rule for OnProbabilities {
    type Belief = [f64; 2];

    fn belief(&self, llr: f32) -> [f64; 2] {
        // Two messages must be able to outvote any finite LLR.
        let llr = if llr.is_finite() { llr.clamp(-40.0, 40.0) } else { llr };
        [-llr, llr].map(|llr| 1.0 / (1.0 + f64::from(llr).exp()))
    }

    fn llr(&self, [zero, one]: [f64; 2]) -> f32 {
        (zero / one).ln() as f32
    }

    fn join(&self, a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
        normalised([a[0] * b[0], a[1] * b[1]])
    }

    fn without(&self, total: [f64; 2], part: [f64; 2]) -> [f64; 2] {
        normalised([total[0] / part[0], total[1] / part[1]])
    }

    fn check(&self, inputs: &[[f64; 2]], messages: &mut [[f64; 2]]) {
        // r(0) = ½ + ½ ∏(1 - 2 q(1)), from the products before and after each bit.
        let mut before = 1.0;
        for (input, message) in inputs.iter().zip(&mut *messages) {
            message[0] = before;
            before *= 1.0 - 2.0 * input[1];
        }
        let mut after = 1.0;
        for (input, message) in inputs.iter().zip(messages).rev() {
            let product = message[0] * after;
            *message = [0.5 + 0.5 * product, 0.5 - 0.5 * product].map(|r| r.max(LEAST_PROBABILITY));
            after *= 1.0 - 2.0 * input[1];
        }
    }

    fn shown(&self, belief: [f64; 2]) -> f32 {
        belief[0] as f32
    }
}
