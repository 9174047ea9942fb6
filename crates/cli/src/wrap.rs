//! Keeps tables and their headings within a terminal's width.

const TERMINAL_WIDTH: usize = 80;

/// `words` with spaces between them, on as many lines as they need. Each line starts at the column
/// `indent`, where the first must already stand.
pub(crate) fn wrapped<'a>(words: impl IntoIterator<Item = &'a str>, indent: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(last) if indent + last.len() + 1 + word.len() <= TERMINAL_WIDTH => {
                last.extend([" ", word]);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join(&format!("\n{:indent$}", ""))
}
