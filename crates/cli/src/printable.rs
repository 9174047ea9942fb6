//! Keeps text from files and arguments from acting on the terminal.

/// Whether a terminal would act on it, and not show it: a control character, or a mark that
/// breaks the line or turns the text round.
fn is_command(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` on one line, with any command to the terminal spelled out, as in `\u{1b}`.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' | '\t' => safe.push(' '),
            _ if is_command(character) => safe.extend(character.escape_unicode()),
            _ => safe.push(character),
        }
    }
    safe
}
