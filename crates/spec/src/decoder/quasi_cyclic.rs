//! The fast decoder on any quasi-cyclic code.

use wifi_ldpc::qc::{QcDecoder, qc_memory_size};
use wifi_ldpc::{Backend, Bits, DecodeError, Llrs, Outcome};

use super::Row;
use crate::code::pack;
use crate::general_code::lifted;
use crate::{AnyCode, DecoderSpec, SpecError, invalid};

/// A [`QcDecoder`] that gives rows as the other decoders do.
#[derive(Debug)]
pub(super) struct FastDecoder {
    decoder: QcDecoder<Vec<i8>>,
    /// The places in a codeword of a row's bits.
    places: Vec<usize>,
    /// Whether the decoder can write such rows itself. If not, they are picked from codewords.
    writes_rows: bool,
}

impl FastDecoder {
    pub(super) fn new(
        code: &AnyCode,
        spec: &DecoderSpec,
        backend: Backend,
        row: Row,
    ) -> Result<Self, SpecError> {
        let Some(table) = code.table() else {
            return invalid(format!(
                "{} needs a quasi-cyclic matrix, whose blocks are shifted identities or zeros, \
                 and this is not one: try layered-sum-product",
                spec.algorithm
            ));
        };
        let matrix = lifted(&table)?;
        let size = qc_memory_size(matrix)
            .or_else(|past_a_limit| invalid(format!("{past_a_limit}: try layered-sum-product")))?;
        let decoder = QcDecoder::new(matrix, spec.config(backend), vec![0; size])?;

        // Where the information bits cannot be found, every bit counts as one. The decoder watches
        // whole block columns for undecided bits, so it gets all up to the last that has any.
        let n = decoder.n();
        let information = code.information_positions().unwrap_or_else(|_| (0..n).collect());
        let columns = information.last().map_or(0, |last| last / table.z + 1);
        let decoder = decoder.with_information_columns(columns);

        let places = match row {
            Row::Payload => information,
            Row::Codeword => (0..n).collect(),
        };
        // The decoder tells payloads from codewords by their bytes.
        let is_its_payload =
            places.len() == decoder.k() && places.len().div_ceil(8) < n.div_ceil(8);
        let writes_rows = places.len() == n || is_its_payload;
        Ok(Self { decoder, places, writes_rows })
    }

    pub(super) fn inner(&mut self) -> &mut QcDecoder<Vec<i8>> {
        &mut self.decoder
    }

    /// Decodes a codeword for each of `outcomes`. The caller has checked the length of `rows`.
    pub(super) fn decode_batch(
        &mut self,
        llrs: Llrs<'_>,
        rows: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), DecodeError> {
        if self.writes_rows {
            return self.decoder.decode_batch(llrs, rows, outcomes);
        }
        let codeword_bytes = self.decoder.n().div_ceil(8);
        let mut codewords = vec![0; outcomes.len() * codeword_bytes];
        self.decoder.decode_batch(llrs, &mut codewords, outcomes)?;
        let rows = rows.chunks_mut(self.places.len().div_ceil(8));
        for (codeword, row) in codewords.chunks(codeword_bytes).zip(rows) {
            let codeword = Bits::from_slice(codeword);
            pack(self.places.iter().map(|&place| codeword[place]), row);
        }
        Ok(())
    }

    /// Decodes one codeword, and gives its row's posteriors.
    pub(super) fn decode_soft(
        &mut self,
        llrs: Llrs<'_>,
    ) -> Result<(Outcome, Vec<i16>), DecodeError> {
        let mut posteriors = vec![0; self.decoder.n()];
        let outcome = self.decoder.decode_soft(llrs, &mut posteriors)?;
        Ok((outcome, self.places.iter().map(|&place| posteriors[place].into()).collect()))
    }
}
