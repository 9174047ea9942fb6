//! How each curve of a plot looks.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use wifi_ldpc_sim::{Setup, Subject};
use wifi_ldpc_spec::NamedCode;

use super::labels::Labels;

pub(super) type Page<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Pixel = (i32, i32);

/// Okabe and Ito's colours, which readers with colour blindness can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

/// The pixels of a dash and of the gap after it. The first line is solid.
const DASHES: [Option<(i32, i32)>; 5] =
    [None, Some((9, 5)), Some((2, 4)), Some((18, 4)), Some((5, 10))];

/// A marker's corners. The first is a dot, and has none.
const SHAPES: [&[Pixel]; 4] = [
    &[],
    &[(-3, -3), (3, -3), (3, 3), (-3, 3)],
    &[(0, -5), (4, 3), (-4, 3)],
    &[(0, -5), (4, 0), (0, 5), (-4, 0)],
];

/// A colour, a line and a marker, each by its number. Numbers past the last wrap round.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    colour: usize,
    line: usize,
    marker: usize,
}

/// The place of `value` among the distinct `values`.
fn rank<T: PartialOrd>(value: &T, mut values: Vec<T>) -> usize {
    values.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    values.dedup();
    values.iter().position(|other| other == value).unwrap_or(0)
}

fn code_of(setup: &Setup) -> Option<NamedCode> {
    match setup.subject {
        Subject::Code(code) => Some(code),
        _ => None,
    }
}

impl Pen {
    /// A pen for each curve. Among several codes, the colour shows the rate, the line the length,
    /// and the marker anything else. Otherwise each curve has a colour, while those last.
    pub(super) fn for_each_curve(labels: &Labels) -> Vec<Self> {
        let codes: Option<Vec<NamedCode>> = labels.setups().map(code_of).collect();
        let Some(codes) = codes.filter(|codes| codes.iter().any(|&code| code != codes[0])) else {
            let in_turn = |index: usize| {
                let lap = index / COLOURS.len();
                Self { colour: index, line: lap, marker: lap }
            };
            return (0..labels.setups().count()).map(in_turn).collect();
        };
        let rate = |code: &NamedCode| code.rate().to_f64();
        let longest_first = |code: &NamedCode| std::cmp::Reverse(code.n());
        let settings: Vec<String> =
            labels.setups().map(|setup| labels.without_subject(setup)).collect();
        let pen = |(code, own_settings): (&NamedCode, &String)| Self {
            colour: rank(&rate(code), codes.iter().map(rate).collect()),
            line: rank(&longest_first(code), codes.iter().map(longest_first).collect()),
            marker: rank(own_settings, settings.clone()),
        };
        codes.iter().zip(&settings).map(pen).collect()
    }

    pub(super) fn colour(self) -> RGBColor {
        COLOURS[self.colour % COLOURS.len()]
    }

    pub(super) fn line(self, page: &Page<'_>, path: Vec<Pixel>) -> Result<()> {
        let style = self.colour().stroke_width(2);
        match DASHES[self.line % DASHES.len()] {
            None => page.draw(&PathElement::new(path, style))?,
            Some((dash, gap)) => page.draw(&DashedPathElement::new(path, dash, gap, style))?,
        }
        Ok(())
    }

    /// Once the shapes are used up, they come again with a white middle.
    pub(super) fn marker(self, page: &Page<'_>, (x, y): Pixel) -> Result<()> {
        let shape = SHAPES[self.marker % SHAPES.len()];
        if shape.is_empty() {
            page.draw(&Circle::new((x, y), 3, self.colour().filled()))?;
        } else {
            let corners: Vec<Pixel> = shape.iter().map(|(dx, dy)| (x + dx, y + dy)).collect();
            page.draw(&Polygon::new(corners, self.colour().filled()))?;
        }
        if self.marker / SHAPES.len() % 2 == 1 {
            page.draw(&Circle::new((x, y), 2, WHITE.filled()))?;
        }
        Ok(())
    }
}

/// The mark of an upper bound: an open triangle that points down.
pub(super) fn draw_bound(page: &Page<'_>, (x, y): Pixel, colour: RGBColor) -> Result<()> {
    let corners = [(x - 5, y), (x + 5, y), (x, y + 9), (x - 5, y), (x + 5, y)];
    Ok(page.draw(&PathElement::new(corners, colour.stroke_width(2)))?)
}
