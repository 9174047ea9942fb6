//! The pseudo-random bits of post-FEC padding: the top bit of each state of Marsaglia's xorshift32.

use wifi_ldpc_bits::packed::BitWriter;

/// Any state but zero would do.
const SEED: u32 = 0x9e37_79b9;

/// The generator. It gives the same bits however the calls divide them.
#[derive(Clone, Debug)]
pub(crate) struct Filler {
    state: u32,
}

impl Filler {
    pub(crate) const fn new() -> Self {
        Self { state: SEED }
    }

    /// Appends its next `count` bits to `writer`.
    pub(crate) fn write(&mut self, count: usize, writer: &mut BitWriter<'_>) {
        for _ in 0..count / 32 {
            let mut leap = 0;
            for (nibble, leaps) in LEAPS.iter().enumerate() {
                leap ^= leaps[(self.state >> (4 * nibble) & 15) as usize];
            }
            writer.push(leap, 32);
            self.state = (leap >> 32) as u32;
        }
        for _ in 0..count % 32 {
            self.state = step(self.state);
            writer.push((self.state >> 31).into(), 1);
        }
    }
}

const fn step(mut state: u32) -> u32 {
    state ^= state << 13;
    state ^= state >> 17;
    state ^ state << 5
}

/// The generator is linear, so 32 steps are the sum of what they make of each nibble of the state.
/// An entry has their bits in its low half, and the state after them in its high half.
static LEAPS: [[u64; 16]; 8] = {
    let mut leaps = [[0; _]; _];
    let mut index = 0;
    while index < 8 * 16 {
        let (nibble, value) = (index / 16, index % 16);
        let mut state = (value as u32) << (4 * nibble);
        let mut bit = 0;
        while bit < 32 {
            state = step(state);
            leaps[nibble][value] |= ((state >> 31) as u64) << bit;
            bit += 1;
        }
        leaps[nibble][value] |= (state as u64) << 32;
        index += 1;
    }
    leaps
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leaps_give_the_bits_of_single_steps() {
        let [at_once, one_by_one] = [1000, 1].map(|count| {
            let mut bytes = [0; 125];
            let mut writer = BitWriter::new(&mut bytes, 0);
            let mut filler = Filler::new();
            (0..1000 / count).for_each(|_| filler.write(count, &mut writer));
            writer.finish();
            bytes
        });
        assert!(at_once == one_by_one && at_once != [0; 125]);
    }
}
