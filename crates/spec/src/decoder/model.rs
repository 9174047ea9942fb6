//! The bit-true model, with the inputs and outputs that the other decoders have.

use wifi_ldpc::{DecodeError, Llrs, Outcome};
use wifi_ldpc_model::{BaseMatrix, Model};

use super::Row;
use crate::code::pack;
use crate::{Algorithm, AnyCode, DecoderSpec, SpecError, invalid};

impl AnyCode {
    /// The code as the bit-true model takes it.
    ///
    /// # Errors
    /// If it is not quasi-cyclic, or its information bits are not the first n - m.
    pub fn base_matrix(&self) -> Result<BaseMatrix, SpecError> {
        let Some(base) = self.table() else {
            return invalid("the model needs a quasi-cyclic code: give its table of shifts");
        };
        let narrow = |&shift: &i64| shift.clamp(-1, i32::MAX.into()) as i32;
        let shifts: Vec<i32> = base.shifts.iter().map(narrow).collect();
        let base = BaseMatrix::new(&shifts, base.columns, base.z)?;
        // A matrix that is too large to eliminate is taken on trust.
        if self.information_positions().is_ok_and(|bits| !bits.into_iter().eq(0..base.k())) {
            return invalid("the model needs a code whose last m columns are its parity bits");
        }
        Ok(base)
    }
}

/// The model that `spec` asks for.
pub(super) fn model_for(code: &AnyCode, spec: &DecoderSpec) -> Result<Model, SpecError> {
    let Algorithm::Model(settings) = spec.algorithm else {
        return invalid(format!("{} is not the model", spec.algorithm));
    };
    let model = Model::new(code.base_matrix()?, settings)?;
    let model = model.with_max_iterations(spec.max_iterations).with_early_stop(spec.early_stop);
    Ok(model.with_scale(spec.scale)?)
}

/// The last codeword's posteriors, as far as they go in a row.
pub(super) fn row_of(model: &Model, kind: Row) -> &[i16] {
    match kind {
        Row::Payload => &model.posteriors()[..model.matrix().k()],
        Row::Codeword => model.posteriors(),
    }
}

/// Packs the last codeword's hard decisions.
pub(super) fn pack_row(model: &Model, kind: Row, row: &mut [u8]) {
    pack(row_of(model, kind).iter().map(|&posterior| posterior < 0), row);
}

/// Decodes a codeword for each of `outcomes`. The caller has checked the length of `rows`.
pub(super) fn decode_batch(
    model: &mut Model,
    llrs: Llrs<'_>,
    kind: Row,
    rows: &mut [u8],
    outcomes: &mut [Outcome],
) -> Result<(), DecodeError> {
    let n = model.matrix().n();
    let wrong_count = DecodeError::LlrCount { expected: n * outcomes.len(), actual: llrs.len() };
    if llrs.len() != n * outcomes.len() {
        return Err(wrong_count);
    }
    let rows = rows.chunks_mut(row_of(model, kind).len().div_ceil(8));
    for (index, (row, outcome)) in rows.zip(outcomes).enumerate() {
        let first = index * n;
        let llrs = llrs.get(first..first + n).ok_or(wrong_count)?;
        *outcome = model.decode(llrs).map_err(|error| error.map_index(|at| first + at))?;
        pack_row(model, kind, row);
    }
    Ok(())
}
