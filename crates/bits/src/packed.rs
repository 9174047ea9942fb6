//! Bits packed LSB first in bytes, for hot loops. Positions past the end of a buffer read as
//! zero and are not written.

use bitvec::domain::Domain;
use bitvec::field::BitField;

use crate::Bits;

/// A word with its low `count` bits set, for a `count` below 128.
#[inline(always)]
pub const fn low_mask(count: usize) -> u128 {
    (1 << count) - 1
}

/// The bits of `bytes` from `position` on. At least 121 of them are valid.
#[inline(always)]
pub fn read_at(bytes: &[u8], position: usize) -> u128 {
    let start = position / 8;
    let rest = bytes.get(start..).unwrap_or_default();
    let word = match (rest.first_chunk(), bytes.last_chunk()) {
        (Some(&window), _) => u128::from_le_bytes(window),
        (None, Some(&last)) if !rest.is_empty() => {
            u128::from_le_bytes(last) >> (8 * (16 - rest.len()))
        }
        _ => rest.iter().rev().fold(0, |word, &byte| word << 8 | u128::from(byte)),
    };
    word >> (position % 8)
}

/// Appends bits to a byte buffer, 64 at a time.
#[derive(Debug)]
pub struct BitWriter<'a> {
    bytes: &'a mut [u8],
    flushed: usize,
    pending: u64,
    pending_count: usize,
}

impl<'a> BitWriter<'a> {
    /// A writer that keeps the first `position` bits of `bytes` and carries on after them.
    #[inline(always)]
    pub fn new(bytes: &'a mut [u8], position: usize) -> Self {
        let (flushed, pending_count) = (position / 8, position % 8);
        let pending = bytes.get(flushed).map_or(0, |&byte| byte & low_mask(pending_count) as u8);
        Self { bytes, flushed, pending: pending.into(), pending_count }
    }

    /// Appends the low `count` bits of `bits`, at most 64.
    #[inline(always)]
    pub fn push(&mut self, bits: u64, count: usize) {
        let bits = bits & low_mask(count) as u64;
        self.pending |= bits << self.pending_count;
        self.pending_count += count;
        if self.pending_count >= 64 {
            self.flush(8);
            self.pending_count -= 64;
            self.pending = bits.unbounded_shr((count - self.pending_count) as u32);
        }
    }

    /// Appends `count` bits of `source`, starting at its bit `position`.
    #[inline]
    pub fn copy(&mut self, source: &[u8], position: usize, count: usize) {
        let quickly_copied = self.copy_words(source, position, count / 64);
        for word in quickly_copied..count / 64 {
            self.push(read_at(source, position + 64 * word) as u64, 64);
        }
        self.push(read_at(source, position + count / 64 * 64) as u64, count % 64);
    }

    /// Appends up to `words` words of 64 bits, as far as both buffers reach, and tells how many.
    #[inline(always)]
    fn copy_words(&mut self, source: &[u8], position: usize, words: usize) -> usize {
        let from = |byte: usize| source.get(byte..).unwrap_or_default().as_chunks::<8>().0;
        // A word's last bits are in its ninth byte, which ends the word that starts a byte later.
        let sources = from(position / 8).iter().zip(from(position / 8 + 1));
        let targets = self.bytes.get_mut(self.flushed..).unwrap_or_default().as_chunks_mut::<8>().0;
        let words = words.min(sources.len()).min(targets.len());
        let shift = position % 8;
        for (target, (low, high)) in targets[..words].iter_mut().zip(sources) {
            let bits = u64::from_le_bytes(*low) >> shift | u64::from_le_bytes(*high) << (8 - shift);
            *target = (self.pending | bits << self.pending_count).to_le_bytes();
            self.pending = bits >> 1 >> (63 - self.pending_count);
        }
        self.flushed += 8 * words;
        words
    }

    /// Writes what is pending, and fills the last byte with zeros.
    #[inline(always)]
    pub fn finish(mut self) {
        self.flush(self.pending_count.div_ceil(8));
    }

    #[inline(always)]
    fn flush(&mut self, count: usize) {
        if let Some(target) = self.bytes.get_mut(self.flushed..self.flushed + count) {
            target.copy_from_slice(&self.pending.to_le_bytes()[..count]);
        }
        self.flushed += count;
    }
}

/// Copies `bits` to the start of `bytes`, and fills the last byte with zeros.
pub fn pack(bits: &Bits, bytes: &mut [u8]) {
    if let Domain::Region { head: None, body, tail } = bits.domain()
        && let Some((whole, rest)) = bytes.split_at_mut_checked(body.len())
    {
        whole.copy_from_slice(body);
        if let (Some(tail), Some(last)) = (tail, rest.first_mut()) {
            *last = tail.load_value();
        }
    } else {
        let mut writer = BitWriter::new(bytes, 0);
        bits.chunks(64).for_each(|chunk| writer.push(chunk.load_le(), chunk.len()));
        writer.finish();
    }
}

/// Fills `bits` from the start of `bytes`.
pub fn unpack(bytes: &[u8], bits: &mut Bits) {
    if let Domain::Region { head: None, body, tail } = bits.domain_mut()
        && let Some((whole, rest)) = bytes.split_at_checked(body.len())
    {
        body.copy_from_slice(whole);
        if let Some(mut tail) = tail {
            tail.store_value(rest.first().copied().unwrap_or(0));
        }
    } else {
        for (word, chunk) in bits.chunks_mut(64).enumerate() {
            chunk.store_le(read_at(bytes, 64 * word) as u64);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pattern() -> [u8; 40] {
        core::array::from_fn(|i| (i * i * 37 + i * 11 + 5) as u8)
    }

    #[test]
    fn the_writer_agrees_with_bitvec_at_every_alignment() {
        let source = pattern();
        for (from, to, count) in (0..9 * 9 * 250).map(|i| (i % 9 * 9, i / 9 % 9, i / 81)) {
            let count = count.min(320 - from);
            let (mut actual, mut expected) = ([0xff; 40], [0xff; 40]);
            let mut writer = BitWriter::new(&mut actual, to);
            writer.copy(&source, from, count);
            writer.finish();
            let bits = Bits::from_slice_mut(&mut expected);
            bits[to..to + count].copy_from_bitslice(&Bits::from_slice(&source)[from..from + count]);
            bits[to + count..(to + count).next_multiple_of(8)].fill(false);
            assert_eq!(actual, expected, "{from} {to} {count}");
        }
    }

    #[test]
    fn packing_leaves_neighbouring_bits_alone() {
        let source = pattern();
        for (start, count) in (0..9 * 200).map(|i| (i % 9, i / 9)) {
            let wanted = &Bits::from_slice(&source)[start..start + count];
            let mut bytes = [0; 40];
            pack(wanted, &mut bytes);
            assert_eq!(Bits::from_slice(&bytes)[..count], wanted);
            assert!(Bits::from_slice(&bytes)[count..].not_any());

            let mut target = [0xff; 40];
            let bits = Bits::from_slice_mut(&mut target);
            unpack(&bytes, &mut bits[start..start + count]);
            assert_eq!(bits[start..start + count], wanted);
            assert!(bits[..start].all() && bits[start + count..].all());
        }
    }
}
