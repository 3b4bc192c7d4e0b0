//! Distinguishes a faulty dump of a record from text that merely contains hex digits.

use std::ops::RangeInclusive;

/// How many digits a dump is likely to have. A record has 88 or 100, offsets add more, and a dump
/// may stop early or run on.
const LIKELY_DIGITS: RangeInclusive<usize> = 72..=256;
/// The smallest width or height that counts. Smaller sizes occur by chance in any table of small
/// numbers.
const MIN_SIDE: u8 = 5;
/// A record's size lies within this many bytes of the start of its dump.
const SIZE_WITHIN: usize = 24;

/// Returns whether rows that could not be read as a record were meant as one. `lines` gives their
/// line numbers, counted from 1.
pub(super) fn is_meant_as_a_record(text: &str, lines: RangeInclusive<usize>) -> bool {
    let rows = text.lines().take(*lines.end()).skip(lines.start() - 1);
    // A row may start with an offset, or with a byte.
    let has_size = [0, 1]
        .into_iter()
        .any(|offsets| has_size(rows.clone(), offsets));
    is_mostly_record_digits(text) || (has_size && is_mostly_bytes(rows))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    let words = words.map(|word| word.trim_start_matches("0x").trim_start_matches('x'));
    words.filter(|word| !word.is_empty())
}

fn is_hex(word: &&str) -> bool {
    word.bytes().all(|letter| letter.is_ascii_hexdigit())
}

/// Returns whether the text holds about as many hex digits as a record, and hardly anything else. A
/// record is largely zeros, unlike a checksum or a table of numbers.
fn is_mostly_record_digits(text: &str) -> bool {
    let (hex, others): (Vec<_>, Vec<_>) = words(text).partition(is_hex);
    let digits = hex.concat();
    LIKELY_DIGITS.contains(&digits.len())
        && others.concat().len() * 8 <= digits.len()
        && digits.matches("00").count() >= 8
}

/// Returns whether the rows are mostly whole bytes in hex, which decimal numbers and prose are not.
fn is_mostly_bytes<'a>(rows: impl Iterator<Item = &'a str>) -> bool {
    let is_bytes = |word: &&str| is_hex(word) && word.len().is_multiple_of(2);
    let (bytes, others): (Vec<_>, Vec<_>) = rows.flat_map(words).partition(is_bytes);
    bytes.concat().len() >= 3 * others.concat().len()
}

/// Returns whether a width and a height are followed by their product, as in every record.
fn has_size<'a>(rows: impl Iterator<Item = &'a str>, offsets: usize) -> bool {
    let words = rows.flat_map(|row| words(row).filter(is_hex).skip(offsets));
    let pairs = words.filter(|word| word.len() % 2 == 0).flat_map(|word| {
        (0..word.len())
            .step_by(2)
            .flat_map(|at| u8::from_str_radix(&word[at..at + 2], 16))
    });
    let bytes: Vec<_> = pairs.take(SIZE_WITHIN).collect();
    // The fields around the size have zeros, and a checksum has hardly any.
    bytes.iter().filter(|&&byte| byte == 0).count() >= 2
        && bytes.array_windows().any(|&[width, height, low, high]| {
            // Some tools print words of two bytes, with the second first.
            let strides = [
                u16::from_le_bytes([low, high]),
                u16::from_be_bytes([low, high]),
            ];
            width.min(height) >= MIN_SIDE
                && strides.contains(&(u16::from(width) * u16::from(height)))
        })
}
