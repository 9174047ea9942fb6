//! The order in which an iteration takes the block rows.

use std::fmt;
use std::str::FromStr;

use crate::{ModelError, refuse};

/// The most block rows in a listed order. A fixed size lets the settings be `Copy`.
const MAX_LISTED: usize = 64;

/// The order of the layers: `down` (the default), `up`, or a list such as `0-2-1-3`.
///
/// ```
/// let order: wifi_ldpc_model::LayerOrder = "up".parse()?;
/// assert_eq!(order.rows(4)?, [3, 2, 1, 0]);
/// # Ok::<(), wifi_ldpc_model::ModelError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LayerOrder(Order);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Order {
    #[default]
    Down,
    Up,
    Listed {
        rows: [u8; MAX_LISTED],
        count: u8,
    },
}

impl LayerOrder {
    /// The block rows in turn, for a code that has `row_count` of them.
    ///
    /// # Errors
    /// If a list does not name each of those rows once.
    pub fn rows(&self, row_count: usize) -> Result<Vec<usize>, ModelError> {
        let listed: Vec<usize> = match self.0 {
            Order::Down => return Ok((0..row_count).collect()),
            Order::Up => return Ok((0..row_count).rev().collect()),
            Order::Listed { rows, count } => {
                rows[..usize::from(count)].iter().map(|&row| usize::from(row)).collect()
            }
        };
        if listed.len() != row_count || !(0..row_count).all(|row| listed.contains(&row)) {
            return refuse(format!(
                "order={self} must name each of this code's {row_count} block rows once, from 0"
            ));
        }
        Ok(listed)
    }
}

impl FromStr for LayerOrder {
    type Err = ModelError;

    fn from_str(text: &str) -> Result<Self, ModelError> {
        match text {
            "down" => return Ok(Self(Order::Down)),
            "up" => return Ok(Self(Order::Up)),
            _ => {}
        }
        let Ok(listed) = text.split('-').map(str::parse).collect::<Result<Vec<u8>, _>>() else {
            return refuse("order is down, up, or a list of block rows such as 0-2-1-3");
        };
        if listed.len() > MAX_LISTED {
            return refuse(format!("order lists at most {MAX_LISTED} block rows"));
        }
        let mut rows = [0; MAX_LISTED];
        rows[..listed.len()].copy_from_slice(&listed);
        Ok(Self(Order::Listed { rows, count: listed.len() as u8 }))
    }
}

impl fmt::Display for LayerOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Order::Down => f.write_str("down"),
            Order::Up => f.write_str("up"),
            Order::Listed { rows, count } => {
                let listed = &rows[..usize::from(count)];
                let names: Vec<String> = listed.iter().map(u8::to_string).collect();
                f.write_str(&names.join("-"))
            }
        }
    }
}
