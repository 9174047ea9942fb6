//! The bits of one signal field, with its subfields, CRC and tail.

use wifi_ldpc_bits::Bits;

use crate::signal::error::{SignalError, require};

pub(crate) const TAIL_BITS: u32 = 6;

/// The name and the lengths of a signal field.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) name: &'static str,
    pub(crate) data_bits: u32,
    /// 8, or from HE on only the top 4.
    pub(crate) crc_bits: u32,
}

impl Shape {
    pub(crate) const fn len(self) -> usize {
        (self.data_bits + self.crc_bits + TAIL_BITS) as usize
    }

    /// The field in `bits`, once their count, CRC and tail have been checked.
    pub(crate) fn read(self, bits: &Bits) -> Result<Field, SignalError> {
        if bits.len() != self.len() {
            let (field, expected, actual) = (self.name, self.len(), bits.len());
            return Err(SignalError::BitCount { field, expected, actual });
        }
        let received = Field(bits.iter_ones().map(|position| 1 << position).sum());
        if received.0 != self.with_crc(received).0 {
            return Err(SignalError::Crc { field: self.name });
        }
        require(received.0 >> (self.data_bits + self.crc_bits) == 0, "the tail is six zeros")?;
        Ok(received)
    }

    /// `field` with the CRC that its data bits need.
    pub(crate) fn with_crc(self, field: Field) -> Field {
        field.with(Subfield(self.data_bits, self.crc_bits), field.crc(self.data_bits))
    }
}

/// A subfield's first bit, counted through the whole field, and its width. It is sent LSB first.
#[derive(Clone, Copy)]
pub(crate) struct Subfield(pub(crate) u32, pub(crate) u32);

impl Subfield {
    const fn max(self) -> u64 {
        (1 << self.1) - 1
    }
}

/// A signal field, with the first bit sent in bit 0.
#[derive(Clone, Copy, Default)]
pub(crate) struct Field(pub(crate) u64);

impl Field {
    /// A subfield of up to 16 bits.
    pub(crate) fn wide(self, subfield: Subfield) -> u16 {
        (self.0 >> subfield.0 & subfield.max()) as u16
    }

    /// A subfield of up to 8 bits.
    pub(crate) fn get(self, subfield: Subfield) -> u8 {
        self.wide(subfield) as u8
    }

    pub(crate) fn flag(self, subfield: Subfield) -> bool {
        self.wide(subfield) != 0
    }

    /// Sets a subfield to the low bits of `value`.
    pub(crate) fn with(self, subfield: Subfield, value: impl Into<u64>) -> Self {
        let others = self.0 & !(subfield.max() << subfield.0);
        Self(others | (value.into() & subfield.max()) << subfield.0)
    }

    /// Sets every bit of these subfields.
    pub(crate) fn with_ones(self, subfields: &[Subfield]) -> Self {
        subfields.iter().fold(self, |field, &subfield| field.with(subfield, u64::MAX))
    }

    /// Checks single bits that the standard reserves and sets to 1.
    pub(crate) fn check_reserved(self, bits: &[Subfield]) -> Result<(), SignalError> {
        require(bits.iter().all(|&bit| self.flag(bit)), "reserved and validate bits are 1")
    }

    /// The CRC of the first `count` bits, with its highest term in bit 0, as it is sent. It is
    /// x^8 + x^2 + x + 1, from all ones, complemented.
    pub(crate) fn crc(self, count: u32) -> u8 {
        const REFLECTED_POLYNOMIAL: u8 = 0xe0;
        let mut register = u8::MAX;
        for position in 0..count {
            let feedback = (register ^ (self.0 >> position) as u8) & 1;
            register = (register >> 1) ^ (feedback * REFLECTED_POLYNOMIAL);
        }
        !register
    }
}
