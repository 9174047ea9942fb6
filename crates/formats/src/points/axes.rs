//! Which of an array's axes are a packet's symbols, streams and tones, as told by their lengths.
//! One stored axis may hold several of those, as in a table with a row for each symbol.

use crate::numbers::{Format, Numbers};

/// A packet's axes, in the order that a receiver takes.
const NAMES: [&str; 4] = ["symbols", "streams", "tones", "I and Q"];
const PARTS: usize = 3;

/// The length of each of those.
pub(super) type Lengths = [usize; 4];
/// For each of those, the index of the stored axis that holds it.
type Reading = [usize; 4];

#[derive(Clone, Copy)]
struct Stored {
    length: usize,
    /// The distance between its values.
    step: usize,
}

pub(super) struct Axes {
    lengths: Lengths,
    /// The step along each of the packet's axes, unless the values are in order already.
    steps: Option<[usize; 4]>,
    /// A note, if another reading fits too.
    pub(super) doubt: Option<String>,
}

impl Axes {
    /// How `numbers` of this `shape` hold a packet, if they can.
    pub(super) fn of(numbers: &Numbers<'_>, shape: &[usize], lengths: Lengths) -> Option<Self> {
        let stored = stored_axes(numbers, shape);
        let mut readings = readings(&stored, lengths, numbers.is_complex());
        // MATLAB's WLAN functions put the tones first.
        let is_matlab = numbers.format == Format::Mat;
        readings
            .sort_by_key(|&[symbol, stream, tone, _]| (is_matlab.then_some(tone), symbol, stream));
        let is_flat = stored.len() <= 1 + usize::from(numbers.is_complex());
        let Some(&best) = readings.first().filter(|_| !is_flat) else {
            // Text in rows of any other length is only wrapped.
            let is_in_order = is_flat || numbers.format == Format::Text;
            return is_in_order.then_some(Self { lengths, steps: None, doubt: None });
        };
        // Axes that share a stored one keep their order within it.
        let step = |axis: usize| {
            let faster = (axis + 1..4).filter(|&other| best[other] == best[axis]);
            stored[best[axis]].step * faster.map(|other| lengths[other]).product::<usize>()
        };
        let doubt = (readings.len() > 1).then(|| {
            let mut order: Vec<usize> = (0..4).filter(|&axis| lengths[axis] > 1).collect();
            order.sort_by_key(|&axis| best[axis]);
            let names: Vec<&str> = order.iter().map(|&axis| NAMES[axis]).collect();
            format!("the shape {shape:?} fits several orders, and is read as {}", names.join(", "))
        });
        Some(Self { lengths, steps: Some(std::array::from_fn(step)), doubt })
    }

    pub(super) fn put_in_order(&self, values: Vec<f32>) -> Vec<f32> {
        let Some(steps) = self.steps else { return values };
        let mut offsets = vec![0];
        for (length, step) in self.lengths.into_iter().zip(steps) {
            let along = |start: usize| (0..length).map(move |index| start + index * step);
            offsets = offsets.into_iter().flat_map(along).collect();
        }
        offsets.into_iter().map(|offset| values[offset]).collect()
    }
}

/// The axes that are longer than 1. The two parts of a complex number are the last.
fn stored_axes(numbers: &Numbers<'_>, shape: &[usize]) -> Vec<Stored> {
    let parts = 1 + usize::from(numbers.is_complex());
    let stored = |axis: usize| {
        let faster = if numbers.is_column_major() { &shape[..axis] } else { &shape[axis + 1..] };
        Stored { length: shape[axis], step: parts * faster.iter().product::<usize>() }
    };
    let axes = (0..shape.len()).map(stored).chain([Stored { length: parts, step: 1 }]);
    axes.filter(|axis| axis.length > 1).collect()
}

/// Every reading in which the lengths on each stored axis multiply to its own. Where I and Q can
/// have an axis to themselves, they do.
fn readings(stored: &[Stored], lengths: Lengths, is_complex: bool) -> Vec<Reading> {
    let fits = |reading: &Reading| {
        let on = |index: usize| (0..4).filter(move |&axis| reading[axis] == index);
        let product = |index: usize| on(index).map(|axis| lengths[axis]).product::<usize>();
        // An axis of length 1 fits anywhere, so only one position counts for it.
        let choices = |axis: usize| if lengths[axis] == 1 { 1 } else { stored.len() };
        (0..4).all(|axis| reading[axis] < choices(axis))
            && (0..stored.len()).all(|index| product(index) == stored[index].length)
            && (!is_complex || reading[PARTS] + 1 == stored.len())
    };
    let every = (0..256).map(|digits| [6, 4, 2, 0].map(|shift| digits >> shift & 3));
    let has_parts_alone = |reading: &Reading| {
        stored.get(reading[PARTS]).is_some_and(|axis| axis.length == lengths[PARTS])
    };
    let (alone, shared): (Vec<_>, _) = every.filter(fits).partition(has_parts_alone);
    if alone.is_empty() { shared } else { alone }
}
