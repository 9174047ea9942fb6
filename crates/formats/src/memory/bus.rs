//! The comments at the top of a memory file that `wifi-ldpc vectors` wrote, which give its shape:
//!
//! ```text
//! // wifi-ldpc {"version":2,"bus":"z","bit_order":"lsb"}
//! // decode-648-12-0: 24 words of 216 bits
//! ```

/// A phrase such as `24 words of 216 bits`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// The words of one vector, if it says.
    pub(crate) words: Option<usize>,
    pub(crate) width: usize,
}

fn top_comments(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.take_while(|line| line.starts_with("//"))
}

impl Shape {
    pub(crate) fn in_comments(text: &str) -> Option<Self> {
        top_comments(text).find_map(|comment| {
            let words: Vec<&str> = comment.split_whitespace().collect();
            words.windows(5).find_map(Self::of_phrase)
        })
    }

    fn of_phrase(phrase: &[&str]) -> Option<Self> {
        let [count, "word" | "words", "of", width, unit] = *phrase else { return None };
        let words = if count == "one" { Some(1) } else { count.parse().ok() };
        Some(Self { words, width: width.parse().ok().filter(|_| unit.starts_with("bit"))? })
    }
}

/// How values share a word. A vector starts a word, so its last word may have spare lanes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bus {
    pub(crate) lanes: usize,
    pub(crate) value_bits: usize,
    /// Whether the first value is at the bottom of the word.
    pub(crate) starts_at_bottom: bool,
}

impl Bus {
    /// Whether the file's values may share words, or lie in them bottom first.
    pub(crate) fn is_declared(text: &str) -> bool {
        header(text).is_some_and(|header| header.contains("\"bus\"") || header.contains("\"lsb\""))
    }

    /// The bus of a file that declares one, if its vectors can have `count` values.
    pub(crate) fn of(text: &str, count: usize) -> Option<Self> {
        let header = header(text)?;
        let Shape { words, width } = Shape::in_comments(text)?;
        let stated = header.split_once("\"bus\":\"").and_then(|(_, rest)| rest.split('"').next());
        let lanes = match stated.and_then(|lanes| lanes.parse().ok()) {
            Some(lanes) => lanes,
            None => count.checked_div(words?)?,
        };
        let fits = lanes > 0 && width.is_multiple_of(lanes) && Some(count.div_ceil(lanes)) == words;
        let starts_at_bottom = header.contains("\"lsb\"");
        (fits && width > 0).then(|| Self { lanes, value_bits: width / lanes, starts_at_bottom })
    }

    /// The values of a word in their order, from its bits, of which the top one comes first.
    pub(crate) fn values(self, word: &wifi_ldpc::Bits) -> Vec<&wifi_ldpc::Bits> {
        let mut values: Vec<_> = word.chunks(self.value_bits).collect();
        if self.starts_at_bottom {
            values.reverse();
        }
        values
    }
}

fn header(text: &str) -> Option<&str> {
    top_comments(text).next()?.strip_prefix("// wifi-ldpc {")
}
