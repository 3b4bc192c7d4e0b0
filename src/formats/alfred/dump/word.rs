//! The words of a row, and the bytes that each stands for.

use crate::text::counted;

/// The most characters of a word that a message quotes.
const MAX_QUOTE_CHARS: usize = 12;
/// The prefixes that mark a number as hexadecimal in various languages. The `x` is the remainder of
/// `\x`.
const PREFIXES: [&str; 6] = ["0x", "0X", "x", "$", "&H", "&h"];
const SUFFIXES: [&str; 2] = ["h", "H"];

/// Returns the next word, and the text that follows it.
pub(super) fn next_word(text: &str) -> Option<(&str, &str)> {
    let separates = |c: char| c.is_whitespace() || ",;{}[]\"'`\\-".contains(c);
    let text = text.trim_start_matches(separates);
    (!text.is_empty()).then(|| text.split_at(text.find(separates).unwrap_or(text.len())))
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::successors(next_word(text), |(_, rest)| next_word(rest)).map(|(word, _)| word)
}

/// Returns a word's digits, and whether they are marked as hexadecimal.
pub(super) fn digits_of(word: &str) -> (&str, bool) {
    let prefixed = PREFIXES.iter().find_map(|prefix| word.strip_prefix(prefix));
    let typed = prefixed.map(|digits| digits.trim_end_matches("u8").trim_end_matches('_'));
    // An assembler's number must start with a decimal digit, as in 0C8h.
    let suffixed = || {
        word.starts_with(|c: char| c.is_ascii_digit())
            .then(|| SUFFIXES.iter().find_map(|end| word.strip_suffix(end)))?
    };
    match typed.or_else(suffixed) {
        Some(digits) => (digits, true),
        None => (word, false),
    }
}

pub(super) fn is_hex(digits: &str) -> bool {
    !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// Parses a word's bytes. `is_alone` says that the line has no other word. The error is only the
/// cause, without a line number.
pub(super) fn bytes_of(word: &str, is_alone: bool) -> Result<Vec<u8>, String> {
    let (digits, is_marked) = digits_of(word);
    let is_in_pairs = digits.split(':').all(|pair| pair.len() == 2);
    let value = |c: char| c.to_digit(16).map(|digit| digit as u8).ok_or(c);
    let nibbles: Vec<_> = (digits
        .chars()
        .filter(|&c| c != ':' || !is_in_pairs)
        .map(value))
    .collect::<Result<_, _>>()
    .map_err(|c| format!("\"{c}\" in {} is not a hex digit", quote(word)))?;
    match (&nibbles[..], nibbles.as_chunks()) {
        (&[low], _) if is_marked => Ok(vec![low]),
        (&[0, high, low], _) if is_marked => Ok(vec![high << 4 | low]),
        (_, ([_, _, ..], [])) if is_marked && !is_alone => Err(format!(
            "{} is more than one byte, in an unknown order",
            quote(word)
        )),
        (_, (pairs @ [_, ..], [])) => Ok(pairs.iter().map(|[high, low]| high << 4 | low).collect()),
        _ => Err(format!(
            "{} has {}, which do not make whole bytes",
            quote(word),
            counted(nibbles.len(), "digit")
        )),
    }
}

pub(super) fn quote(word: &str) -> String {
    match word.char_indices().nth(MAX_QUOTE_CHARS) {
        Some((end, _)) => format!("\"{}...\"", &word[..end]),
        None => format!("\"{word}\""),
    }
}

pub(super) const COMMENT_MARKS: [&str; 3] = ["#", "//", "/*"];
