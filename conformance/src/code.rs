//! The codes that vectors are made for.

use wifi_ldpc::{BitBuffer, Bits};
use wifi_ldpc_spec::{AnyCode, CodeRate, NamedCode};

use crate::VectorError;
use crate::field::Places;

/// A named code, ready to make and check vectors with.
#[derive(Clone, Debug)]
pub struct VectorCode {
    name: NamedCode,
    code: AnyCode,
}

impl From<NamedCode> for VectorCode {
    fn from(name: NamedCode) -> Self {
        Self { name, code: name.into() }
    }
}

impl VectorCode {
    /// The code of this length and rate.
    ///
    /// # Errors
    /// If there is none.
    pub fn find(n: usize, rate: CodeRate) -> Result<Self, VectorError> {
        Ok(NamedCode::new(n, rate)?.into())
    }

    /// The code that [`label`](Self::label) names.
    pub(crate) fn from_label(label: &str) -> Option<Self> {
        NamedCode::all().map(Self::from).find(|code| code.label() == label)
    }

    /// Its part of a vector's or a file's name, such as `648-12`.
    pub(crate) fn label(&self) -> String {
        format!("{}-{}", self.n(), self.rate().to_string().replace('/', ""))
    }

    pub(crate) fn n(&self) -> usize {
        self.name.n()
    }

    pub(crate) fn k(&self) -> usize {
        self.name.k()
    }

    pub(crate) fn z(&self) -> usize {
        self.name.z()
    }

    pub(crate) fn rate(&self) -> CodeRate {
        self.name.rate()
    }

    pub(crate) fn any(&self) -> &AnyCode {
        &self.code
    }

    pub(crate) fn places(&self) -> Places {
        Places::Blocks { z: self.z() }
    }

    pub(crate) fn encode(&self, payload: &Bits) -> Result<BitBuffer, VectorError> {
        let mut payload = payload.to_bitvec();
        payload.force_align();
        payload.set_uninitialized(false);
        let mut codeword = BitBuffer::repeat(false, self.n());
        self.code.encode_batch(payload.as_raw_slice(), codeword.as_raw_mut_slice())?;
        Ok(codeword)
    }
}
