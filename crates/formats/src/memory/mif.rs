//! Intel's .mif: settings, and then entries between `CONTENT BEGIN` and `END`.
//!
//! ```text
//! WIDTH=8; DEPTH=6; ADDRESS_RADIX=UNS; DATA_RADIX=HEX;
//! CONTENT BEGIN
//!   0 : de ad;     -- words from an address on
//!   [2..5] : 00;   -- words that repeat to fill a range
//! END;
//! ```

use super::{Dialect, Radix, Word};
use crate::FormatError;
use crate::error::quoted;
use crate::text::{Comments, Lines, Marks, Start, Token, TokenStream, before_comment};

const MARKS: Marks = Marks::new(b"=;:[].");
/// The most words of a range, so that a few characters cannot stand for an endless input.
const MAX_RANGE: u64 = 1 << 24;
/// The most words that repeat in a range, which are held in memory.
const MAX_PATTERN: usize = 1 << 12;

fn before_dashes(line: &str) -> &str {
    before_comment(line.split_once("--").map_or(line, |(before, _)| before))
}

pub(super) fn is_start(text: &str) -> bool {
    let lines = Start::contents(text).map(before_dashes);
    let words: Vec<&str> = lines.flat_map(|line| MARKS.words(line)).collect();
    let has = |key: &&str| words.iter().any(|word| word.eq_ignore_ascii_case(key));
    ["width", "depth", "content", "begin"].iter().all(has)
}

/// Where the reader is in the content.
enum State {
    BetweenEntries,
    InList,
    /// The pattern repeats from the address `first` to the address `last`.
    InRange {
        pattern: Vec<Word>,
        first: u64,
        last: u64,
    },
    AfterEnd,
}

pub(super) struct Mif<'a> {
    tokens: TokenStream<'a>,
    pub(super) width: usize,
    address_radix: Radix,
    data_radix: Radix,
    state: State,
    address: u64,
}

impl<'a> Mif<'a> {
    /// Reads up to the first entry.
    pub(super) fn new(lines: Lines<'a>) -> Result<Self, FormatError> {
        let mut mif = Self {
            tokens: TokenStream::new(lines, MARKS, Comments::new(before_dashes, ("%", "%"))),
            width: 0,
            address_radix: Radix::Hex,
            data_radix: Radix::Hex,
            state: State::BetweenEntries,
            address: 0,
        };
        loop {
            match mif.tokens.word("a setting, or CONTENT BEGIN")?.to_ascii_lowercase().as_str() {
                "content" => {}
                "begin" if mif.width == 0 => return Err(mif.tokens.error("there is no WIDTH")),
                "begin" => return Ok(mif),
                key => mif.read_setting(key)?,
            }
        }
    }

    fn read_setting(&mut self, key: &str) -> Result<(), FormatError> {
        self.tokens.expect('=')?;
        let value = self.tokens.word("a value")?;
        let wrong = self.tokens.error(format!("{} cannot be {}", quoted(key), quoted(&value)));
        match key {
            "width" => self.width = value.parse().map_err(|_| wrong)?,
            "address_radix" => self.address_radix = Radix::named(&value).ok_or(wrong)?,
            "data_radix" => self.data_radix = Radix::named(&value).ok_or(wrong)?,
            // The depth is the memory's size, which the entries need not fill.
            _ => {}
        }
        self.tokens.expect(';')
    }

    fn parse_address(&self, text: &str) -> Result<u64, FormatError> {
        u64::from_str_radix(text, self.address_radix as u32)
            .map_err(|_| self.tokens.error(format!("{} is not an address", quoted(text))))
    }

    fn start_entry(&mut self) -> Result<State, FormatError> {
        let address = match self.tokens.next()? {
            Some(Token::Mark('[')) => return self.start_range(),
            Some(Token::Word(end)) if end.eq_ignore_ascii_case("end") => {
                return Ok(State::AfterEnd);
            }
            Some(Token::Word(address)) => address.to_owned(),
            _ => return Err(self.tokens.error("expected an address, or END")),
        };
        self.address = self.parse_address(&address)?;
        self.tokens.expect(':')?;
        Ok(State::InList)
    }

    fn start_range(&mut self) -> Result<State, FormatError> {
        let first = self.tokens.word("an address")?;
        self.tokens.expect('.')?;
        self.tokens.expect('.')?;
        let last = self.tokens.word("an address")?;
        self.tokens.expect(']')?;
        self.tokens.expect(':')?;
        let first = self.parse_address(&first)?;
        let last = self.parse_address(&last)?;
        let mut pattern = Vec::new();
        while pattern.len() <= MAX_PATTERN
            && let Some(word) = self.next_in_list()?
        {
            pattern.push(word);
        }
        if last < first || last - first >= MAX_RANGE || !(1..=MAX_PATTERN).contains(&pattern.len())
        {
            let cause =
                format!("a range has 1 to {MAX_RANGE} addresses, and 1 to {MAX_PATTERN} values");
            return Err(self.tokens.error(cause));
        }
        self.address = first;
        Ok(State::InRange { pattern, first, last })
    }

    /// The entry's next word, or `None` at its semicolon.
    fn next_in_list(&mut self) -> Result<Option<Word>, FormatError> {
        let text = match self.tokens.next()? {
            Some(Token::Mark(';')) => return Ok(None),
            Some(Token::Word(text)) => text.to_owned(),
            _ => return Err(self.tokens.error("expected a word, or ';'")),
        };
        Word::new(&text, self.data_radix, self.address, self.tokens.line()).map(Some)
    }
}

impl Dialect for Mif<'_> {
    fn next_word(&mut self) -> Result<Option<Word>, FormatError> {
        let mut word = loop {
            match &self.state {
                State::AfterEnd => return Ok(None),
                State::BetweenEntries => self.state = self.start_entry()?,
                State::InList => match self.next_in_list()? {
                    Some(word) => break word,
                    None => self.state = State::BetweenEntries,
                },
                State::InRange { pattern, first, last } => {
                    let word = pattern[(self.address - first) as usize % pattern.len()].clone();
                    if self.address == *last {
                        self.state = State::BetweenEntries;
                    }
                    break word;
                }
            }
        };
        word.address = self.address;
        self.address = self.address.wrapping_add(1);
        Ok(Some(word))
    }
}
