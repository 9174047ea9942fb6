//! What MATLAB and Octave print for a vector. A long row comes in blocks, and a factor may be
//! taken out of all the values:
//!
//! ```text
//! llr =
//!    1.0e+02 *
//!   Columns 1 through 3
//!    -3.4564   -5.4673    2.8236
//!   Column 4
//!     1.0938
//! ```

use super::Cells;
use super::list::List;
use super::spelling::number;
use crate::numbers::element::narrow;
use crate::text::Start;

/// The first column of the block that a line such as `Columns 9 through 16` starts.
fn first_column(line: &str) -> Option<usize> {
    let numbers = line.strip_prefix("Columns ").or(line.strip_prefix("Column "))?;
    numbers.split([' ', ':']).next()?.parse().ok()
}

fn common_factor(line: &str) -> Option<f32> {
    number(line.strip_suffix('*')?.trim_end()).ok().filter(|factor| factor.is_normal())
}

pub(super) fn is_start(text: &str) -> bool {
    let is_first_block = |line: &str| line.starts_with("Columns 1 through ");
    Start::contents(text).take(4).any(|line| is_first_block(line) || common_factor(line).is_some())
}

/// What the last heading, or the lack of one, allows next.
enum Next {
    /// Rows, as there was no block yet.
    Rows,
    BlockValues,
    Heading,
}

pub(super) struct MatlabDisplay {
    factor: f32,
    next: Next,
    /// The values of the current variable so far.
    count: usize,
}

impl MatlabDisplay {
    pub(super) fn new() -> Self {
        Self { factor: 1.0, next: Next::Rows, count: 0 }
    }

    pub(super) fn read(
        &mut self,
        line: &str,
        list: &mut List,
        cells: &mut dyn Cells,
    ) -> Result<(), String> {
        // A prompt, or the class that is printed before integers, such as "1×648 int8 row vector".
        if line.is_empty() || line.starts_with(">>") || line.ends_with(" vector") {
            return Ok(());
        }
        if line.ends_with('=') {
            *self = Self::new();
        } else if let Some(factor) = common_factor(line) {
            self.factor = factor;
        } else if let Some(first) = first_column(line) {
            if first != 1 && first != self.count + 1 {
                return Err(format!("column {first} follows column {}", self.count));
            }
            self.count = first - 1;
            self.next = Next::BlockValues;
        } else if let Next::Heading = self.next {
            return Err("this display has several rows in each block: print one row, \
                        or save the matrix with writematrix or save"
                .into());
        } else {
            for field in line.split_whitespace() {
                // The sign and the imaginary part of a complex number are in its column.
                self.count += usize::from(!field.ends_with(['+', '-', 'i']));
                if self.factor == 1.0 {
                    list.push(field, cells)?;
                } else {
                    let value = narrow(f64::from(number(field)?) * f64::from(self.factor));
                    list.push(&value.to_string(), cells)?;
                }
            }
            let is_block = matches!(self.next, Next::BlockValues);
            if is_block {
                self.next = Next::Heading;
            }
            list.end_row(is_block, cells)?;
        }
        Ok(())
    }
}
