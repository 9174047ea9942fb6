//! Loads and stores at offsets from a table. The largest offset is found once, so that one
//! comparison checks the bounds of them all. A check on each would add a fifth to the kernel.

use super::Simd;

pub(crate) const WORD_BYTES: usize = 4;

/// A number in a table. It is kept as bytes, so that the table can lie anywhere in any memory.
pub(crate) type Word = [u8; WORD_BYTES];

#[inline(always)]
pub(crate) fn read_word(word: Word) -> usize {
    u32::from_ne_bytes(word) as usize
}

pub(crate) fn write_word(word: &mut Word, value: usize) {
    debug_assert!(u32::try_from(value).is_ok());
    *word = (value as u32).to_ne_bytes();
}

/// A table of offsets.
#[derive(Clone, Copy)]
pub(crate) struct Offsets<'a> {
    words: &'a [Word],
    /// No word is larger than this.
    largest: u32,
}

impl<'a> Offsets<'a> {
    pub(crate) fn new(simd: impl Simd, words: &'a [Word]) -> Self {
        let largest = simd.run(
            #[inline(always)]
            || words.iter().fold(0, |largest: u32, &word| largest.max(read_word(word) as u32)),
        );
        Self { words, largest }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.words.len()
    }

    /// Splits off the first `count` offsets.
    #[inline(always)]
    pub(crate) fn take(&mut self, count: usize) -> Self {
        let (taken, rest) = self.words.split_at(count);
        self.words = rest;
        Self { words: taken, largest: self.largest }
    }

    /// The offset at `index`, from which `memory` is sure to have a vector.
    #[inline(always)]
    fn checked<S: Simd>(&self, memory: &[i8], index: usize) -> usize {
        assert!(u64::from(self.largest) + S::LANES as u64 <= memory.len() as u64);
        read_word(self.words[index])
    }

    #[inline(always)]
    pub(crate) fn load<S: Simd>(&self, simd: S, memory: &[i8], index: usize) -> S::Vector {
        let offset = self.checked::<S>(memory, index);
        // SAFETY: no offset is above `largest`, and a vector fits there.
        simd.load(unsafe { memory.get_unchecked(offset..offset + S::LANES) })
    }

    #[inline(always)]
    pub(crate) fn store<S: Simd>(
        &self,
        simd: S,
        memory: &mut [i8],
        index: usize,
        value: S::Vector,
    ) {
        let offset = self.checked::<S>(memory, index);
        // SAFETY: no offset is above `largest`, and a vector fits there.
        simd.store(unsafe { memory.get_unchecked_mut(offset..offset + S::LANES) }, value);
    }
}
