//! At its default widths the model is the library's decoder, on any input.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use wifi_ldpc_bits::Bits;
use wifi_ldpc_decoder::{Config, Correction, Decoder, Llrs, Scale};
use wifi_ldpc_lifting::LiftedMatrix;
use wifi_ldpc_model::Model;
use wifi_ldpc_tables::Code;

/// The model and the decoder, set up alike.
struct Twins {
    model: Model,
    decoder: Decoder,
}

impl Twins {
    fn new(code: Code, settings: &str, config: Config) -> Self {
        let scale = if let Scale::Fixed(units) = config.scale { Some(units) } else { None };
        let model = Model::new(LiftedMatrix::of(code), settings.parse().unwrap()).unwrap();
        let model = model.with_max_iterations(config.max_iterations);
        let model = model.with_early_stop(config.early_stop).with_scale(scale).unwrap();
        Self { model, decoder: Decoder::with_config(code, config).unwrap() }
    }

    /// Checks that they agree, and returns the iterations if they converged.
    fn agree(&mut self, llrs: Llrs<'_>) -> Option<u16> {
        let mut posteriors = vec![0; llrs.len()];
        let expected = self.decoder.decode_soft(llrs, &mut posteriors).unwrap();
        assert_eq!(self.model.decode(llrs).unwrap(), expected);
        let widened: Vec<i16> = posteriors.into_iter().map(i16::from).collect();
        assert_eq!(self.model.posteriors(), widened);
        expected.converged.then_some(expected.iterations)
    }
}

/// The zero codeword at `size`, with one LLR in `one_in` replaced by any byte at all.
fn spoiled(rng: &mut Rng, n: usize, size: i8, one_in: u32) -> Vec<i8> {
    (0..n).map(|_| if rng.random_ratio(1, one_in) { rng.random() } else { size }).collect()
}

#[test]
fn on_bytes_with_each_correction_and_way_of_stopping() {
    let mut rng = Rng::seed_from_u64(1);
    let default = Config::default();
    let cases = [
        ("", default),
        ("llr=8:message=6:posterior=8:order=down", default.with_early_stop(false)),
        ("offset=0", default.with_correction(Correction::Offset(0)).with_max_iterations(3)),
        ("factor=13", default.with_correction(Correction::Normalised(13))),
        ("", default.with_max_iterations(0)),
    ];
    let mut endings = Vec::new();
    for &code in Code::ALL {
        for (settings, config) in cases {
            let mut twins = Twins::new(code, settings, config);
            for (size, one_in) in [(0, 1), (0, 50), (20, 40), (127, 30), (-128, 9), (5, u32::MAX)] {
                let llrs = spoiled(&mut rng, code.n(), size, one_in);
                endings.push(twins.agree(Llrs::Fixed(&llrs)));
                endings.push(twins.agree(Llrs::Marked(&llrs)));
            }
        }
    }
    for ending in [None, Some(0), Some(3), Some(20)] {
        assert!(endings.contains(&ending), "no input ended with {ending:?}");
    }
}

#[test]
fn on_floats_and_hard_bits() {
    let mut rng = Rng::seed_from_u64(2);
    let specials = [0.0, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, 1e-42, 0.625];
    for &code in Code::ALL {
        for scale in [Scale::Auto, Scale::Fixed(4.0)] {
            let config = Config::default().with_scale(scale).with_max_iterations(4);
            let mut twins = Twins::new(code, "", config);
            for special in specials {
                for share in [0.02, 0.7, 1.0] {
                    let gain = 10_f32.powi(rng.random_range(-3..3));
                    let mut llr = || {
                        let ordinary = gain * rng.random_range(-0.3..8.0);
                        if rng.random_bool(share) { special } else { ordinary }
                    };
                    let llrs: Vec<f32> = (0..code.n()).map(|_| llr()).collect();
                    twins.agree(Llrs::Float(&llrs));
                }
            }
            let bytes = spoiled(&mut rng, code.codeword_bytes(), 0, 40);
            let bytes: Vec<u8> = bytes.into_iter().map(i8::cast_unsigned).collect();
            twins.agree(Llrs::Hard(Bits::from_slice(&bytes)));
        }
    }
}
