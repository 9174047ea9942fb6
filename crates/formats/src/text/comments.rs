//! Comments: those that end with their line, and those that may span several.

/// A spreadsheet's error value is data, which a comment would hide along with the rest of its row.
const SPREADSHEET_ERRORS: [&str; 8] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!"];

/// `text` up to any `#` or `//` outside double quotes.
pub(crate) fn before_comment(text: &str) -> &str {
    let bytes = text.as_bytes();
    if !bytes.contains(&b'#') && !bytes.contains(&b'/') {
        return text;
    }
    let mut in_quotes = false;
    let mut escaped = false;
    for (at, &byte) in bytes.iter().enumerate() {
        if byte == b'"' && !escaped {
            in_quotes = !in_quotes;
        }
        escaped = byte == b'\\' && !escaped;
        if !in_quotes && starts_comment(&bytes[at..]) {
            return &text[..at];
        }
    }
    text
}

fn starts_comment(text: &[u8]) -> bool {
    let is_error_value =
        || SPREADSHEET_ERRORS.iter().any(|error| text.starts_with(error.as_bytes()));
    text.starts_with(b"//") || text.starts_with(b"#") && !is_error_value()
}

/// Strips one language's comments, line after line.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Comments {
    /// Cuts off a comment that ends with its line.
    before_line_comment: fn(&str) -> &str,
    /// What opens and what closes a block comment.
    block: (&'static str, &'static str),
    in_block: bool,
}

impl Comments {
    /// Those of C and Verilog, and `#` too.
    pub(crate) const C: Self = Self::new(before_comment, ("/*", "*/"));

    pub(crate) const fn new(
        before_line_comment: fn(&str) -> &str,
        block: (&'static str, &'static str),
    ) -> Self {
        Self { before_line_comment, block, in_block: false }
    }

    /// Whether the lines so far end inside a block comment.
    pub(crate) fn is_open(&self) -> bool {
        self.in_block
    }

    /// The next line less its comments. Whichever kind starts first hides the marks of the other.
    pub(crate) fn strip(&mut self, mut line: &str) -> String {
        let (open, close) = self.block;
        let mut kept = String::new();
        loop {
            if self.in_block {
                let Some((_, after)) = line.split_once(close) else { return kept };
                line = after;
                self.in_block = false;
            }
            // The mark's first character is included, as it may be the second slash of a `//`.
            let is_hidden = |at: usize| (self.before_line_comment)(&line[..=at]).len() <= at;
            match line.find(open) {
                Some(at) if !is_hidden(at) => {
                    kept.extend([&line[..at], " "]);
                    line = &line[at + open.len()..];
                    self.in_block = true;
                }
                _ => return kept + (self.before_line_comment)(line),
            }
        }
    }
}
