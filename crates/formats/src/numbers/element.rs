//! One number in binary, as arrays and raw files store it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Float,
    Signed,
    Unsigned,
}

/// The type of a number in binary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Element {
    pub(crate) kind: Kind,
    /// The bytes of a real number, or of each part of a complex one: up to 8.
    pub(crate) size: usize,
    pub(crate) is_big_endian: bool,
    /// Whether an imaginary part follows each real part.
    pub is_complex: bool,
}

#[expect(missing_docs, reason = "each constant is the little-endian type that it names")]
impl Element {
    pub const F32: Self = Self::new(Kind::Float, 4);
    pub const F64: Self = Self::new(Kind::Float, 8);
    pub const U8: Self = Self::new(Kind::Unsigned, 1);
    pub const I8: Self = Self::new(Kind::Signed, 1);
    pub const I16: Self = Self::new(Kind::Signed, 2);
    pub const I32: Self = Self::new(Kind::Signed, 4);

    pub(crate) const fn new(kind: Kind, size: usize) -> Self {
        Self { kind, size, is_big_endian: false, is_complex: false }
    }

    /// Pairs of this type.
    pub const fn complex(self) -> Self {
        Self { is_complex: true, ..self }
    }

    /// This type with its most significant byte first.
    pub const fn big_endian(self) -> Self {
        Self { is_big_endian: true, ..self }
    }

    /// The number that these `size` bytes are.
    pub(crate) fn value(self, bytes: &[u8]) -> f64 {
        let append = |raw: u64, byte: &u8| raw << 8 | u64::from(*byte);
        let raw = if self.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        };
        let spare_bits = 64 - 8 * self.size;
        match (self.kind, self.size) {
            (Kind::Float, 2) => half::f16::from_bits(raw as u16).into(),
            (Kind::Float, 4) => f32::from_bits(raw as u32).into(),
            (Kind::Float, _) => f64::from_bits(raw),
            (Kind::Signed, _) => ((raw << spare_bits) as i64 >> spare_bits) as f64,
            (Kind::Unsigned, _) => raw as f64,
        }
    }

    /// Appends the values in `bytes`. With a `width`, each is a two's complement word.
    pub(crate) fn append(
        self,
        bytes: &[u8],
        width: Option<usize>,
        target: &mut Vec<f32>,
    ) -> Result<(), String> {
        match (Self { is_complex: false, ..self }, width) {
            (_, Some(width)) => {
                for number in bytes.chunks_exact(self.size) {
                    target.push(twos_complement(self.value(number), width)?);
                }
            }
            // The usual types get loops that the compiler can vectorise.
            (Self::F32, _) => append_each(bytes, f32::from_le_bytes, target),
            (Self::F64, _) => append_each(bytes, |raw| narrow(f64::from_le_bytes(raw)), target),
            (Self::I16, _) => append_each(bytes, |raw| i16::from_le_bytes(raw).into(), target),
            _ => target.extend(bytes.chunks_exact(self.size).map(|raw| narrow(self.value(raw)))),
        }
        Ok(())
    }
}

fn append_each<const N: usize>(
    bytes: &[u8],
    convert: impl Fn([u8; N]) -> f32,
    target: &mut Vec<f32>,
) {
    let (numbers, _) = bytes.as_chunks();
    target.extend(numbers.iter().map(|&raw| convert(raw)));
}

/// A finite number stays finite, as an infinite LLR is a certain bit.
pub(crate) fn narrow(value: f64) -> f32 {
    if value.is_finite() { (value as f32).clamp(f32::MIN, f32::MAX) } else { value as f32 }
}

/// The signed value of a word of `width` bits, which may have been written unsigned: in 6 bits,
/// both 50 and -14 give -14.
pub(crate) fn twos_complement(value: f64, width: usize) -> Result<f32, String> {
    // A double holds 53 bits, so a wider word that was written unsigned has lost its value.
    const EXACT: f64 = (1u64 << 53) as f64;
    let half = (width as f64 - 1.0).exp2();
    if value.fract() == 0.0 && (-half..half).contains(&value) {
        Ok(value as f32)
    } else if value.fract() == 0.0 && (half..EXACT.min(2.0 * half)).contains(&value) {
        Ok((value - 2.0 * half) as f32)
    } else {
        Err(format!("{value} is not a word of {width} bits"))
    }
}
