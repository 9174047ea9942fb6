//! Every stage as plainly as it can be put, with tables of its own. The stages move the numbers of
//! a symbol's bits, so that one walk serves for mapping and for demapping.

use std::collections::BTreeMap;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_packet::ppdu::Format;
use wifi_ldpc_packet::symbols::Point;

use super::Case;

/// A block's data tones, and D_TM without DCM and with it.
type Block = (usize, [usize; 2]);

/// What one tone of one stream carries: the point of these bits, with I and Q times `signs`.
#[derive(Clone, Debug)]
pub struct Tone {
    pub bits: Vec<usize>,
    pub signs: [f64; 2],
}

/// The numbers of a symbol's bits after each stage, with the streams one after another.
#[derive(Debug, Default)]
pub struct Stages {
    pub streams: Vec<usize>,
    pub segments: Vec<usize>,
    pub unmapped: Vec<Tone>,
    pub tones: Vec<Tone>,
}

pub fn stages(case: &Case) -> Stages {
    let is_eht = case.params.format == Format::Eht;
    let dcm = case.params.dcm || is_eht && case.params.mcs >= 14;
    let duplicated = is_eht && case.params.mcs == 14;
    let blocks = blocks(case, duplicated);
    let sizes: Vec<usize> = case.mode.bits_per_point().collect();
    let shares: Vec<usize> = sizes.iter().map(|size| (size / 2).max(1)).collect();
    let points_of = |block: &Block| if dcm { block.0 / 2 } else { block.0 };
    let points: usize = blocks.iter().map(points_of).sum();

    let mut stages = Stages::default();
    for (stream, (&size, &share)) in sizes.iter().zip(&shares).enumerate() {
        let turn: usize = shares.iter().sum();
        let before: usize = shares[..stream].iter().sum();
        let bits: Vec<usize> =
            (0..points * size).map(|k| turn * (k / share) + before + k % share).collect();
        let rooms: Vec<usize> = blocks.iter().map(|block| points_of(block) * size).collect();
        let segments = parse_segments(&bits, &blocks, &rooms, share);

        let mut unmapped = Vec::new();
        let mut tones = Vec::new();
        for (segment, (_, distances)) in segments.iter().zip(&blocks) {
            let originals: Vec<Tone> = segment
                .chunks(size)
                .map(|bits| Tone { bits: bits.into(), signs: [1.0; 2] })
                .collect();
            let copies = dcm.then(|| dcm_copies(&originals));
            for half in [originals].into_iter().chain(copies) {
                tones.extend(map_tones(&half, distances[usize::from(dcm)]));
                unmapped.extend(half);
            }
        }
        if duplicated {
            duplicate(&mut unmapped);
            duplicate(&mut tones);
        }
        stages.streams.extend(bits);
        stages.segments.extend(segments.concat());
        stages.unmapped.extend(unmapped);
        stages.tones.extend(tones);
    }
    stages
}

fn blocks(case: &Case, duplicated: bool) -> Vec<Block> {
    const FULL: Block = (980, [20, 14]);
    const HALF: Block = (468, [12, 9]);
    const THREE_QUARTERS: Block = (702, [18, 9]);
    let width = case.params.width.to_string();
    let mut blocks = match (case.params.format, width.as_str()) {
        (Format::Ht, _) if case.params.mcs == 32 => vec![(48, [1; 2])],
        (Format::Ht, "20") => vec![(52, [1; 2])],
        (Format::Ht, "40") => vec![(108, [1; 2])],
        (Format::Vht, "20") => vec![(52, [4; 2])],
        (Format::Vht, "40") => vec![(108, [6; 2])],
        (Format::Vht, "80") => vec![(234, [9; 2])],
        (Format::Vht, "160") => vec![(234, [9; 2]); 2],
        (_, "996") if duplicated => vec![HALF],
        (_, "2x996") if duplicated => vec![FULL],
        (_, "4x996") if duplicated => vec![FULL; 2],
        (_, "26") => vec![(24, [1, 1])],
        (_, "52") => vec![(48, [3, 1])],
        (_, "52+26") => vec![(72, [4, 3])],
        (_, "106") => vec![(102, [6, 3])],
        (_, "106+26") => vec![(126, [6, 3])],
        (_, "242" | "20") => vec![(234, [9, 9])],
        (_, "484") => vec![HALF],
        (_, "484+242") => vec![THREE_QUARTERS],
        (_, "996" | "80") => vec![FULL],
        (_, "996+484") => vec![FULL, HALF],
        (_, "996+484+242") => vec![FULL, THREE_QUARTERS],
        (_, "2x996") => vec![FULL; 2],
        (_, "2x996+484") => vec![FULL, FULL, HALF],
        (_, "3x996") => vec![FULL; 3],
        (_, "3x996+484") => vec![FULL, FULL, FULL, HALF],
        (_, "4x996") => vec![FULL; 4],
        _ => panic!("no tones for {case:?}"),
    };
    if let Some(place) = case.partial_block {
        let partial = blocks.pop().unwrap();
        blocks.insert(place, partial);
    }
    blocks
}

/// Deals `bits` to the blocks in turn, passing over any that is full.
fn parse_segments(bits: &[usize], blocks: &[Block], rooms: &[usize], s: usize) -> Vec<Vec<usize>> {
    let has = |tones: usize| blocks.iter().any(|block| block.0 == tones);
    let dealt_to = |block: &Block| match block.0 {
        980 if has(468) => 2 * s,
        980 if has(702) => 4 * s,
        702 if has(980) => 3 * s,
        _ => s,
    };
    let mut segments = vec![Vec::new(); blocks.len()];
    let mut rest = bits.iter();
    while rest.len() > 0 {
        for ((segment, block), &room) in segments.iter_mut().zip(blocks).zip(rooms) {
            let count = dealt_to(block).min(room - segment.len());
            segment.extend(rest.by_ref().take(count));
        }
    }
    segments
}

fn dcm_copies(originals: &[Tone]) -> Vec<Tone> {
    let mut copies = originals.to_vec();
    for (k, copy) in copies.iter_mut().enumerate() {
        match copy.bits[..] {
            [_] => copy.signs = [(-1.0f64).powi((k + originals.len()) as i32); 2],
            [_, _] => copy.signs = [1.0, -1.0],
            [b0, b1, b2, b3] => copy.bits = vec![b1, b0, b3, b2],
            _ => panic!("no DCM for this constellation"),
        }
    }
    copies
}

fn map_tones(points: &[Tone], distance: usize) -> Vec<Tone> {
    let count = points.len();
    let mut tones = points.to_vec();
    for (j, point) in points.iter().enumerate() {
        tones[distance * (j % (count / distance)) + j * distance / count] = point.clone();
    }
    tones
}

fn duplicate(tones: &mut Vec<Tone>) {
    let mut upper = tones.clone();
    for tone in &mut upper[..tones.len() / 2] {
        tone.signs = tone.signs.map(|sign| -sign);
    }
    tones.extend(upper);
}

impl Tone {
    /// The numbers of the bits on I (0) or Q (1).
    fn bits_of_axis(&self, axis: usize) -> &[usize] {
        let (i, q) = self.bits.split_at(self.bits.len().div_ceil(2));
        [i, q][axis]
    }

    /// I or Q, if `bit` gives the value of each of the symbol's bits.
    fn level(&self, axis: usize, bit: impl Fn(usize) -> bool) -> f64 {
        const POWERS: [f64; 7] = [1.0, 2.0, 10.0, 42.0, 170.0, 682.0, 2730.0];
        let bits = self.bits_of_axis(axis);
        let mut rank = 0;
        for &number in bits {
            rank = 2 * rank + ((rank & 1) ^ i32::from(bit(number)));
        }
        let level = 2 * rank - ((1 << bits.len()) - 1);
        self.signs[axis] * f64::from(level) / POWERS[self.bits.len() / 2].sqrt()
    }

    pub fn point(&self, symbol: &Bits) -> [f64; 2] {
        [0, 1].map(|axis| self.level(axis, |number| symbol[number]))
    }
}

/// How the likelihoods of the points that share a bit's value are put together.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    MaxLog,
    Exact,
}

/// One tone's I or Q, with its level for each value of the bits that it carries.
#[derive(Clone)]
struct Carrier {
    tone: usize,
    axis: usize,
    levels: Vec<f64>,
}

/// Finds LLRs by trying every value of each axis's bits against all the tones that carry them.
pub struct Demapper {
    /// The carriers of each axis's bits, in the order of those bits.
    axes: Vec<Vec<Carrier>>,
}

impl Demapper {
    pub fn new(tones: &[Tone]) -> Self {
        let mut by_first_bit = BTreeMap::<usize, Vec<Carrier>>::new();
        for (index, tone) in tones.iter().enumerate() {
            for axis in 0..2 {
                let bits = tone.bits_of_axis(axis);
                let Some(&first) = bits.iter().min() else { continue };
                let level = |value: usize| tone.level(axis, |bit| value >> (bit - first) & 1 == 1);
                let levels = (0..1 << bits.len()).map(level).collect();
                by_first_bit.entry(first).or_default().push(Carrier { tone: index, axis, levels });
            }
        }
        Self { axes: by_first_bit.into_values().collect() }
    }

    /// One symbol's LLRs. The weights are signal-to-noise ratios.
    pub fn llrs(&self, rule: Rule, points: &[Point], weights: &[f32]) -> Vec<f64> {
        let mut llrs = Vec::new();
        for carriers in &self.axes {
            // Minus the logarithm of each value's likelihood.
            let costs = &mut [0.0; 64][..carriers[0].levels.len()];
            for Carrier { tone, axis, levels } in carriers {
                for (cost, level) in costs.iter_mut().zip(levels) {
                    let distance = f64::from(points[*tone][*axis]) - level;
                    *cost += f64::from(weights[*tone]) * distance * distance;
                }
            }
            for bit in 0..costs.len().ilog2() {
                llrs.push(llr(rule, costs, bit));
            }
        }
        llrs
    }
}

fn llr(rule: Rule, costs: &[f64], bit: u32) -> f64 {
    let mut least = [f64::MAX; 2];
    for (value, &cost) in costs.iter().enumerate() {
        least[value >> bit & 1] = least[value >> bit & 1].min(cost);
    }
    let max_log = least[1] - least[0];
    if matches!(rule, Rule::MaxLog) {
        return max_log;
    }
    let mut sums = [0.0; 2];
    for (value, &cost) in costs.iter().enumerate() {
        // Smaller terms are lost in the `f32` that the decoder gets.
        let exponent = least[value >> bit & 1] - cost;
        if exponent > -20.0 {
            sums[value >> bit & 1] += exponent.exp();
        }
    }
    max_log + f64::ln(sums[0] / sums[1])
}
