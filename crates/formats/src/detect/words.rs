//! Text that is numbers, or only words in hex or in binary, with no header to say so.

use crate::memory::MemoryFormat;
use crate::text::Start;

/// Fewer words than this may look alike by chance.
const FEWEST_WORDS: usize = 16;
/// Fewer bytes than this may look like text by chance.
const FEWEST_CHARACTERS: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct BareWords {
    pub(crate) format: MemoryFormat,
    /// The bits that the largest word needs, or in binary those that each has.
    pub(crate) width: usize,
}

impl BareWords {
    /// The options that read them.
    pub(crate) fn advice(self) -> String {
        let (words, bits) = match self.format {
            MemoryFormat::Memb => ("memb", "bits"),
            _ => ("memh", "hex"),
        };
        let width = self.width;
        format!(
            "for two's complement words use --from {words} --llr-bits {width}, \
             and for hard bits --from {bits}"
        )
    }

    /// What the words of `text` are, if they cannot be decimal numbers.
    pub(super) fn of(text: &str, is_cut: bool) -> Option<Self> {
        let mut words: Vec<&str> = Start::contents(text).flat_map(str::split_whitespace).collect();
        words.truncate(words.len().saturating_sub(usize::from(is_cut)));
        if words.len() < FEWEST_WORDS {
            return None;
        }
        let length = words[0].len();
        let is_binary =
            |word: &&str| word.len() == length && word.chars().all(|digit| digit.is_digit(2));
        // No program writes a decimal number with leading zeros and only these two digits.
        if (2..=64).contains(&length)
            && words.iter().all(is_binary)
            && words.iter().any(|word| word.starts_with('0'))
        {
            return Some(Self { format: MemoryFormat::Memb, width: length });
        }
        let mut largest = 0;
        for word in &words {
            largest = largest.max(u64::from_str_radix(word, 16).ok()?);
        }
        // The first lines may be a title such as "face", so the later ones must show it.
        let is_surely_hex =
            words[FEWEST_WORDS / 2..].iter().any(|word| word.parse::<f64>().is_err());
        let width = (u64::BITS - largest.leading_zeros()) as usize;
        is_surely_hex.then_some(Self { format: MemoryFormat::Memh, width })
    }
}

/// Whether printable bytes are surely text. Raw LLRs that are all strong and positive are
/// printable too, but they have no line ends, and are not digits between separators.
pub(super) fn are_written_numbers(text: &str) -> bool {
    if text.len() < FEWEST_CHARACTERS || !text.contains(|next: char| next.is_ascii_digit()) {
        return false;
    }
    let is_part_of_list =
        |byte: &u8| byte.is_ascii_hexdigit() || b"+-.,;:[]()\"ijx \t\n".contains(byte);
    let percent_fitting = 100 * text.bytes().filter(is_part_of_list).count() / text.len();
    if text.contains('\n') {
        return text.is_ascii() || percent_fitting >= 80 && text.len() >= 2 * FEWEST_CHARACTERS;
    }
    let has_separator = text.contains([' ', ',', ';', '\t']);
    let is_hex =
        text.contains(char::is_alphabetic) && !text.contains(['i', 'j']) && percent_fitting == 100;
    let is_bits =
        text.contains('0') && text.contains('1') && text.trim_matches(['0', '1']).is_empty();
    has_separator && percent_fitting >= 95 || is_hex || is_bits
}
