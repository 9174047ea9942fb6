//! Undoes the tone mapper and the parsers, by copying a stretch's axes into the order of their bits.

use core::ops::Range;

use crate::symbols::Points;
use crate::symbols::dcm::Replica;
use crate::symbols::rounds::{MAX_ROUND_AXES, Section};
use crate::symbols::symbol::{MAX_AMPLITUDE, MAX_WEIGHT, Symbol};

/// The axes that are gathered at a time.
pub(crate) const MAX_AXES: usize = 384;
const _: () = assert!(MAX_AXES >= MAX_ROUND_AXES);

/// Received axes, each with its point's weight.
#[derive(Clone)]
pub(crate) struct Axes {
    levels: [f32; MAX_AXES],
    weights: [f32; MAX_AXES],
    count: usize,
}

impl Axes {
    pub(crate) const fn new() -> Self {
        Self { levels: [0.0; _], weights: [0.0; _], count: 0 }
    }

    pub(crate) fn levels(&self) -> &[f32] {
        &self.levels[..self.count]
    }

    pub(crate) fn weights(&self) -> &[f32] {
        &self.weights[..self.count]
    }

    /// Gathers one replica of a stretch, with its signs undone. The `streams` take turns, as in the
    /// stream parser.
    pub(crate) fn gather(
        &mut self,
        symbol: &Symbol<'_>,
        stretch: &Section,
        streams: Range<usize>,
        replica: Replica,
    ) {
        self.count = stretch.slots(symbol.layout) * streams.len();
        match symbol.points {
            Points::Float(points) => self.copy(symbol, points, stretch, streams, replica),
            Points::Fixed { points, .. } => self.copy(symbol, points, stretch, streams, replica),
        }
        if symbol.needs_clamping {
            let limit = MAX_AMPLITUDE * symbol.points.scale();
            for level in &mut self.levels {
                *level = level.max(-limit).min(limit);
            }
            for weight in &mut self.weights {
                // Tempering takes a weight to have no sign bit, which -0.0 has.
                *weight = weight.abs().min(MAX_WEIGHT);
            }
        }
    }

    fn copy<T: Copy + Into<f32>>(
        &mut self,
        symbol: &Symbol<'_>,
        points: &[[T; 2]],
        stretch: &Section,
        streams: Range<usize>,
        replica: Replica,
    ) {
        let layout = symbol.layout;
        let weights = symbol.weights.unwrap_or_default();
        let has_q = layout.axes() == 2;
        stretch.for_each_run(layout, |run| {
            let step = run.slot_step * streams.len();
            for (turn, stream) in streams.clone().enumerate() {
                let mut from = stream * layout.tones() + replica.first_tone(layout, run);
                let firsts = run.slots.map(|slot| slot * streams.len() + turn);
                let [mut i_at, mut q_at] = firsts;
                for _ in 0..run.count {
                    let [i, q] = points[from];
                    let weight = weights.get(from).copied().unwrap_or(1.0);
                    self.levels[i_at] = i.into();
                    self.weights[i_at] = weight;
                    if has_q {
                        self.levels[q_at] = q.into();
                        self.weights[q_at] = weight;
                    }
                    from += run.tone_step;
                    i_at += step;
                    q_at += step;
                }
                if replica != Replica::ORIGINAL {
                    let signs = replica.signs(layout, run);
                    for (axis, first) in firsts.into_iter().enumerate().take(layout.axes()) {
                        for index in 0..run.count {
                            self.levels[first + index * step] *= signs[index % 2][axis];
                        }
                    }
                }
            }
        });
    }
}
