//! Makes the decoders that work from a code's matrix.

use wifi_ldpc::Config;
use wifi_ldpc::qc::{QcDecoder, qc_memory_size};
use wifi_ldpc_decoder::interface::CodewordDecoder;
use wifi_ldpc_graph::decode::{Textbook, TextbookDecoder};
use wifi_ldpc_model::{Model, Settings};

use crate::{Algorithm, AnyCode, DecoderSpec, SpecError, invalid};

/// The decoder that `spec` asks for, without the shortcuts that the 12 codes have.
pub(super) fn from_matrix(
    code: &AnyCode,
    spec: &DecoderSpec,
    config: Config,
) -> Result<Box<dyn CodewordDecoder>, SpecError> {
    let DecoderSpec { algorithm, max_iterations, early_stop, .. } = *spec;
    Ok(match algorithm {
        Algorithm::Fast(_) => Box::new(quasi_cyclic(code, algorithm, config)?),
        Algorithm::Model(settings) => {
            let model = model(code, settings)?.with_scale(spec.scale)?;
            Box::new(model.with_max_iterations(max_iterations).with_early_stop(early_stop))
        }
        Algorithm::Textbook(rule, schedule) => {
            let settings = Textbook { rule, schedule, max_iterations, early_stop };
            let decoder = TextbookDecoder::new(code.matrix()?, settings);
            Box::new(decoder.with_information_positions(information_or_all(code)))
        }
        Algorithm::Rescue(_) | Algorithm::Deep(_) => {
            return invalid(format!(
                "{algorithm} decodes only the Wi-Fi codes of 648, 1296 and 1944 bits: \
                 try layered-sum-product"
            ));
        }
    })
}

/// The positions of the information bits. Where those cannot be found, every bit counts as one.
pub(super) fn information_or_all(code: &AnyCode) -> Vec<usize> {
    code.information_positions().unwrap_or_else(|_| (0..code.whole_n()).collect())
}

fn quasi_cyclic(
    code: &AnyCode,
    algorithm: Algorithm,
    config: Config,
) -> Result<QcDecoder<Vec<i8>>, SpecError> {
    let Some(table) = code.table() else {
        return invalid(format!(
            "{algorithm} needs a quasi-cyclic matrix, whose blocks are shifted identities or zeros, \
             and this is not one: try layered-sum-product"
        ));
    };
    let matrix = table.lifted()?;
    let size = qc_memory_size(matrix)
        .or_else(|past_a_limit| invalid(format!("{past_a_limit}: try layered-sum-product")))?;
    // The decoder watches whole block columns for undecided bits, so it gets all up to the last
    // that has an information bit.
    let columns = information_or_all(code).last().map_or(0, |last| last / table.z + 1);
    Ok(QcDecoder::new(matrix, config, vec![0; size])?.with_information_columns(columns))
}

fn model(code: &AnyCode, settings: Settings) -> Result<Model, SpecError> {
    let Some(table) = code.table() else {
        return invalid("the model needs a quasi-cyclic code: give its table of shifts");
    };
    let model = Model::new(table.lifted()?, settings)?;
    // A matrix that is too large to eliminate is taken on trust.
    if code.information_positions().is_ok_and(|bits| !bits.into_iter().eq(0..model.k())) {
        return invalid("the model needs a code whose last m columns are its parity bits");
    }
    Ok(model)
}
