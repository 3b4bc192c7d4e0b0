//! One line of a dump: perhaps an offset, then bytes, then perhaps those bytes as text.

use super::fault;
use super::text::{COMMENT_MARKS, Line};
use crate::error::Result;
use crate::text::counted;

/// Longer words are cut short in messages.
const LONGEST_QUOTE: usize = 12;
/// The most bytes that `xxd` puts on a line.
const WIDEST_COLUMN: usize = 256;

pub(super) struct Row {
    pub offset: Option<u64>,
    pub bytes: Vec<u8>,
    /// It ends in a text column that could not be taken for hex.
    has_plain_text: bool,
}

/// What all the lines of a dump have in common.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    has_offsets: bool,
    has_text_column: bool,
}

impl Layout {
    pub(super) fn of(lines: &[Line<'_>]) -> Result<Self> {
        let with_text = Self {
            has_offsets: lines
                .first()
                .map_or(Ok(false), |&line| opens_with_offset(line))?,
            has_text_column: true,
        };
        // A column can look like hex on one line, but every record has bytes that print as dots.
        let proves_column = |&line| with_text.read(line).is_ok_and(|row| row.has_plain_text);
        Ok(Self {
            has_text_column: lines.iter().any(proves_column),
            ..with_text
        })
    }

    pub(super) fn read(self, line: Line<'_>) -> Result<Row> {
        let mut row = Row {
            offset: None,
            bytes: Vec::new(),
            has_plain_text: false,
        };
        let mut rest = line.text;
        if self.has_offsets {
            let (word, after) = next_word(rest).unwrap_or_default();
            let digits = digits_of(word.trim_end_matches(':')).0;
            let offset = u64::from_str_radix(digits, 16);
            let cause = |_| fault(line, format_args!("{} is not an offset", quote(word)));
            (row.offset, rest) = (Some(offset.map_err(cause)?), after);
        }
        while let Some((word, after)) = next_word(rest) {
            if self.has_text_column && is_text_column(rest, &row.bytes) {
                row.has_plain_text = rest.contains(['.', '|']);
                break;
            }
            if COMMENT_MARKS.iter().any(|mark| word.starts_with(mark)) {
                break;
            }
            let is_alone = row.bytes.is_empty() && next_word(after).is_none();
            read_word(word, is_alone, &mut row.bytes).map_err(|cause| fault(line, cause))?;
            rest = after;
        }
        Ok(row)
    }
}

/// An offset ends in a colon, or is written unlike the single bytes after it.
fn opens_with_offset(line: Line<'_>) -> Result<bool> {
    let words = std::iter::successors(next_word(line.text), |(_, rest)| next_word(rest));
    let words: Vec<_> = words.map(|(word, _)| word).take(5).collect();
    let [first, after @ ..] = &words[..] else {
        return Ok(false);
    };
    let are_all = |len| after.len() == 4 && after.iter().all(|word| word.len() == len);
    if first.len() == 7 && !first.ends_with(':') && are_all(4) {
        let cause = "plain hexdump and od print words, with their bytes swapped";
        return Err(fault(line, cause).remedy("make the dump with hexdump -C or xxd"));
    }
    Ok(first.ends_with(':') || matches!(first.len(), 4..=10 | 16) && are_all(2))
}

fn next_word(text: &str) -> Option<(&str, &str)> {
    let separates = |c: char| c.is_whitespace() || ",;{}[]\"'`\\".contains(c);
    let text = text.trim_start_matches(separates);
    (!text.is_empty()).then(|| text.split_at(text.find(separates).unwrap_or(text.len())))
}

/// Whether `rest`, which follows `bytes` on their line, shows them as text.
///
/// It is told by its bars, by its place after a gap, or where a paste has closed the gap by what
/// it says. The first two still hold after someone has edited the digits.
fn is_text_column(rest: &str, bytes: &[u8]) -> bool {
    let column = rest.trim_start();
    let gap = &rest[..rest.len() - column.len()];
    let is_set_apart = gap.chars().count() > 1 || gap == "\t";
    let mut shown = column.chars().filter(|c| !c.is_whitespace());
    let is_shown = |&byte: &u8| {
        byte == b' '
            || shown
                .next()
                .is_some_and(|c| c == char::from(byte) || c == '.')
    };
    (1..=WIDEST_COLUMN).contains(&bytes.len())
        && (column.starts_with(['|', '>'])
            || is_set_apart && column.chars().count() <= bytes.len()
            || bytes.iter().all(is_shown) && shown.next().is_none())
}

/// The word without any `0x`, or the `x` left of a `\x`, and whether it had one.
fn digits_of(word: &str) -> (&str, bool) {
    let prefixes = ["0x", "0X", "x"];
    let digits = prefixes.iter().find_map(|prefix| word.strip_prefix(prefix));
    (digits.unwrap_or(word), digits.is_some())
}

/// `is_alone` says that the line has no other word. The error is the cause alone.
fn read_word(word: &str, is_alone: bool, bytes: &mut Vec<u8>) -> Result<(), String> {
    let (digits, is_prefixed) = digits_of(word);
    let value = |c: char| c.to_digit(16).map(|digit| digit as u8).ok_or(c);
    let nibbles: Vec<_> = digits
        .chars()
        .map(value)
        .collect::<Result<_, _>>()
        .map_err(|c| format!("\"{c}\" in {} is not a hex digit", quote(word)))?;
    match nibbles.as_chunks() {
        ([], &[low]) if is_prefixed => bytes.push(low),
        ([_, _, ..], []) if is_prefixed && !is_alone => {
            return Err(format!(
                "{} is more than one byte, in an unknown order",
                quote(word)
            ));
        }
        (pairs @ [_, ..], []) => bytes.extend(pairs.iter().map(|[high, low]| high << 4 | low)),
        _ => {
            let count = counted(nibbles.len(), "digit");
            return Err(format!(
                "{} has {count}, which do not make whole bytes",
                quote(word)
            ));
        }
    }
    Ok(())
}

fn quote(word: &str) -> String {
    match word.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("\"{}...\"", &word[..end]),
        None => format!("\"{word}\""),
    }
}
