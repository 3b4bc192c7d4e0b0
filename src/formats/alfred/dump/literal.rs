//! Parses string literals with escapes, as Python prints bytes and as C writes them.

use super::text::Line;
use super::{Candidate, line_error};
use crate::error::Result;

/// Removes each line that has a string with a `\x` from `lines`, and parses it. Strings on adjacent
/// lines are joined.
pub(super) fn take(lines: &mut Vec<Line<'_>>) -> Vec<Candidate> {
    let is_piece = |line: &Line<'_>| line.text.contains("\\x") && line.text.contains(['\'', '"']);
    let runs = lines.chunk_by(|above, below| is_piece(above) && is_piece(below));
    let candidate = |run: &[Line<'_>]| {
        let pieces: Result<Vec<_>> = run.iter().map(|&line| read(line)).collect();
        Candidate::of(run, pieces.map(|pieces| pieces.concat()))
    };
    let candidates = runs
        .filter(|run| is_piece(&run[0]))
        .map(candidate)
        .collect();
    lines.retain(|line| !is_piece(line));
    candidates
}

/// Returns the bytes of the strings on a line, starting with the string that holds the first
/// escape.
fn read(line: Line<'_>) -> Result<Vec<u8>> {
    let before = line.text.split_once("\\x").unwrap_or_default().0;
    // An apostrophe inside a word does not open a string, except after Python's `b` prefix.
    let opens = |&(at, _): &(usize, &str)| {
        !before[..at]
            .trim_end_matches(['b', 'B'])
            .ends_with(char::is_alphanumeric)
    };
    let start = before
        .match_indices(['\'', '"'])
        .find(opens)
        .map(|(at, _)| at);
    let mut rest = &line.text.as_bytes()
        [start.ok_or_else(|| line_error(line.number, "no quote opens its string"))?..];
    let mut bytes = Vec::new();
    while let [quote @ (b'\'' | b'"'), inside @ ..] = rest {
        rest = read_string(inside, *quote, &mut bytes)
            .map_err(|cause| line_error(line.number, cause))?;
        while let [b' ' | b'+' | b'b', after @ ..] = rest {
            rest = after;
        }
    }
    Ok(bytes)
}

/// Appends a string's content to `bytes`, and returns the text after the closing quote. The error
/// is only the cause, without a line number.
fn read_string<'a>(
    mut text: &'a [u8],
    quote: u8,
    bytes: &mut Vec<u8>,
) -> Result<&'a [u8], &'static str> {
    let number =
        |digits: &[u8], radix| u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    loop {
        let (byte, len) = match *text {
            [] => return Err("its string is not closed"),
            [end, ref after @ ..] if end == quote => return Ok(after),
            [b'\\', b'x', high, low, ..] if high.is_ascii_hexdigit() => {
                (number(&[high, low], 16), 4)
            }
            [b'\\', b'0'..=b'7', ..] => {
                let digits = text[1..]
                    .iter()
                    .take(3)
                    .take_while(|digit| matches!(digit, b'0'..=b'7'))
                    .count();
                (number(&text[1..=digits], 8), 1 + digits)
            }
            [b'\\', letter, ..] => {
                let position = b"abtnvfr\\'\"".iter().position(|&known| known == letter);
                (
                    position.map(|position| b"\x07\x08\t\n\x0B\x0C\r\\'\""[position]),
                    2,
                )
            }
            [plain, ..] => (plain.is_ascii().then_some(plain), 1),
        };
        bytes.push(byte.ok_or("its string has an escape or a letter that is not one byte")?);
        text = &text[len..];
    }
}
