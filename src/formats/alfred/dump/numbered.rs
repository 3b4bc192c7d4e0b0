//! Parses rows that start with an offset, and may end with their bytes shown as text.

use super::text::Line;
use super::word::{COMMENT_MARKS, bytes_of, digits_of, is_hex, next_word, quote, words};
use super::{Candidate, line_error};
use crate::error::Result;

/// How many words are searched for the offset, which may follow a quotation mark or a log's time.
const MAX_MARGIN_WORDS: usize = 4;
/// The most bytes that `xxd` puts on a line.
const MAX_ROW_BYTES: usize = 256;
/// The most bytes that a `*` is expanded to, which is far more than any record has.
const MAX_REPEAT_BYTES: u64 = 1 << 16;
/// The bases that offsets may be in. Most tools use hexadecimal, `od` uses octal, and some use
/// decimal. The number of bytes between offsets shows which.
const RADIXES: [u32; 3] = [16, 8, 10];

#[derive(Clone, Copy)]
struct Offset<'a> {
    /// The whole word as it is written.
    word: &'a str,
    segment: u64,
    digits: &'a str,
    is_marked: bool,
}

impl<'a> Offset<'a> {
    /// Parses an offset such as `00000010`, `0x10:`, `0010h:`, `1234:0100` or `seg001:0100`.
    fn parse(word: &'a str) -> Option<Self> {
        // A leading `x` is the remainder of an escape such as `\x00`.
        let plain = Some(word.trim_matches('|')).filter(|word| !word.starts_with('x'))?;
        let (segment, number) = plain
            .trim_end_matches(':')
            .rsplit_once(':')
            .unwrap_or(("", plain.trim_end_matches(':')));
        let (digits, _) = digits_of(number);
        let is_marked = plain.ends_with(':') || !segment.is_empty() && digits.len() >= 4;
        (is_hex(digits) && digits.len() <= 16 && (is_marked || digits.len() >= 3)).then(|| Self {
            word,
            segment: u32::from_str_radix(segment, 16).unwrap_or(0).into(),
            digits,
            is_marked,
        })
    }

    fn value(self, radix: u32) -> Option<u64> {
        u64::from_str_radix(self.digits, radix)
            .ok()?
            .checked_add(16 * self.segment)
    }

    /// Returns whether the same tool could have written both offsets. Their lengths may differ only
    /// if neither has leading zeros.
    fn is_like(self, other: Self) -> bool {
        let marks = |offset: Self| offset.word.len() - offset.digits.len();
        let is_padded = |offset: Self| offset.digits.len() > 1 && offset.digits.starts_with('0');
        marks(self) == marks(other)
            && (self.digits.len() == other.digits.len() || !is_padded(self) && !is_padded(other))
    }
}

#[derive(Clone, Copy)]
struct Row<'a> {
    line: Line<'a>,
    offset: Offset<'a>,
    /// The text that follows the offset.
    rest: &'a str,
}

impl<'a> Row<'a> {
    /// Returns the row on this line, if it has an offset. An offset is marked by a colon, or is
    /// written differently from the bytes after it.
    fn find(line: Line<'a>) -> Option<Self> {
        let mut text = line.text;
        for _ in 0..MAX_MARGIN_WORDS {
            let (word, mut rest) = next_word(text)?;
            let mut offset = Offset::parse(word);
            // A debugger also names the address, as in `0x1a2c <record+8>:`.
            if let Some((_, after)) = rest
                .split_once(">:")
                .filter(|(name, _)| name.trim_start().starts_with('<'))
            {
                (rest, offset) = (
                    after,
                    offset.map(|offset| Offset {
                        is_marked: true,
                        ..offset
                    }),
                );
            }
            let rest = rest.trim_start().strip_prefix('|').unwrap_or(rest);
            let widths: Vec<_> = words(rest)
                .take(2)
                .map(|word| is_hex(digits_of(word).0).then(|| digits_of(word).0.len()))
                .collect();
            let is_row = |offset: &Offset<'_>| match widths[..] {
                _ if offset.is_marked => {
                    widths.iter().flatten().any(|&width| width > 1)
                        && words(rest).next().is_none_or(|next| !next.ends_with(':'))
                }
                [Some(2), ..] => true,
                [Some(4), ..] => offset.digits.len() > 4,
                _ => false,
            };
            match offset.filter(is_row) {
                Some(offset) => return Some(Self { line, offset, rest }),
                None if bytes_of(word, false).is_ok() && !word.contains(':') => return None,
                None => text = rest,
            }
        }
        None
    }

    /// Parses a line that holds only an offset, like the last line that `hexdump` and `od` print.
    fn closing(line: Line<'a>, last: Self) -> Option<Self> {
        let word = line
            .text
            .strip_prefix(last.margin().trim_end())?
            .trim_start();
        let offset = Offset::parse(word).filter(|offset| offset.is_like(last.offset))?;
        Some(Self {
            line,
            offset,
            rest: "",
        })
    }

    fn margin(self) -> &'a str {
        self.line
            .text
            .split_once(self.offset.word)
            .unwrap_or_default()
            .0
    }

    fn read(self, has_text_column: bool) -> Result<Bytes> {
        let (mut read, mut rest) = (Bytes::default(), self.rest);
        let are_words = words(rest).take(2).filter(|word| word.len() == 4).count() == 2;
        if are_words && !self.offset.is_marked && matches!(self.offset.word.len(), 6 | 7) {
            let cause = "plain hexdump and od print words, with their bytes swapped";
            return Err(
                line_error(self.line.number, cause).remedy("make the dump with hexdump -C or xxd")
            );
        }
        while let Some((word, after)) = next_word(rest) {
            if has_text_column && is_text_column(rest, &read.bytes) {
                read.has_plain_text =
                    rest.contains(|c: char| !c.is_ascii_hexdigit() && !c.is_whitespace());
                break;
            }
            if rest.trim_start().starts_with(';')
                || COMMENT_MARKS.iter().any(|mark| word.starts_with(mark))
            {
                break;
            }
            let is_alone = read.bytes.is_empty() && next_word(after).is_none();
            (read.bytes).extend(
                bytes_of(word, is_alone).map_err(|cause| line_error(self.line.number, cause))?,
            );
            (rest, read.end_column) = (after, self.line.text.len() - after.len());
        }
        Ok(read)
    }
}

#[derive(Default)]
struct Bytes {
    bytes: Vec<u8>,
    /// The column at which the last byte ends.
    end_column: usize,
    /// Whether the row ends in a text column that could not be mistaken for hex.
    has_plain_text: bool,
}

/// Returns whether `rest`, which follows `bytes` on their line, shows those bytes as text.
///
/// A text column is recognised by its bars, by the gap before it, or, if pasting has closed the
/// gap, by its content. The first two tests still work after someone has edited the digits.
fn is_text_column(rest: &str, bytes: &[u8]) -> bool {
    let column = rest.trim_start();
    let gap = &rest[..rest.len() - column.len()];
    // A debugger puts a tab before every byte.
    let is_a_byte = |word: &str| digits_of(word).1 && bytes_of(word, false).is_ok();
    let is_set_apart =
        (gap.chars().count() > 1 || gap == "\t") && !words(column).next().is_some_and(is_a_byte);
    let column = column.strip_prefix("; ").unwrap_or(column);
    // Tools differ in what they print for other bytes, and some print nothing.
    let letters = column.chars().filter(char::is_ascii_alphanumeric);
    let matches_bytes = letters.eq(bytes
        .iter()
        .copied()
        .filter(u8::is_ascii_alphanumeric)
        .map(char::from));
    (1..=MAX_ROW_BYTES).contains(&bytes.len())
        && (column.starts_with(['|', '>'])
            || (is_set_apart || matches_bytes) && column.chars().count() <= bytes.len())
}

/// Rows whose offsets are written alike, and the lines among them.
struct Run<'a> {
    rows: Vec<Row<'a>>,
    /// The numbers of the lines with a `*`, which repeats the previous row until the next offset.
    repeats: Vec<usize>,
    /// The first line that has a row's bytes but no offset.
    stray: Option<Line<'a>>,
    /// How many lines have passed since the run's last line.
    gap: usize,
}

/// Removes each run of numbered rows from `lines`, and parses it.
pub(super) fn take(lines: &mut Vec<Line<'_>>, lengths: &[usize; 2]) -> Vec<Candidate> {
    let mut runs: Vec<Run<'_>> = Vec::new();
    lines.retain(|&line| {
        let row = Row::find(line);
        // A title or a note between two rows may look like a row, so a few earlier runs are tried
        // too.
        let mut latest = runs.iter_mut().rev().take(3);
        let is_taken = latest.any(|run| run.try_add(line, row))
            || row.is_some_and(|row| {
                runs.push(Run {
                    rows: vec![row],
                    repeats: Vec::new(),
                    stray: None,
                    gap: 0,
                });
                true
            });
        !is_taken
    });
    let candidate = |run: &Run<'_>| {
        Candidate::of(
            &run.rows.iter().map(|row| row.line).collect::<Vec<_>>(),
            run.read(lengths),
        )
    };
    runs.iter().map(candidate).collect()
}

impl<'a> Run<'a> {
    /// Adds the line if it belongs to this run, and returns whether it does.
    fn try_add(&mut self, line: Line<'a>, row: Option<Row<'a>>) -> bool {
        let (last, is_adjacent) = (self.rows[self.rows.len() - 1], self.gap == 0);
        let goes_on = |row: &Row<'_>| {
            row.offset.is_like(last.offset)
                && (is_adjacent || row.offset.value(16) > last.offset.value(16))
        };
        let has_bytes = words(line.text)
            .skip(1)
            .take(4)
            .filter(|word| bytes_of(word, false).is_ok())
            .count()
            == 4;
        match row.or_else(|| Row::closing(line, last).filter(|_| is_adjacent)) {
            Some(row) if goes_on(&row) => self.rows.push(row),
            None if is_adjacent && line.text.strip_prefix(last.margin()) == Some("*") => {
                self.repeats.push(line.number)
            }
            None if is_adjacent && has_bytes && !line.counts_columns() => {
                _ = self.stray.get_or_insert(line)
            }
            _ => {
                self.gap += 1;
                return false;
            }
        }
        self.gap = 0;
        true
    }

    fn read(&self, lengths: &[usize; 2]) -> Result<Vec<u8>> {
        if let Some(line) = self.stray {
            let word = words(line.text).next().unwrap_or_default();
            return Err(line_error(
                line.number,
                format_args!("{} is not an offset", quote(word)),
            ));
        }
        // A text column can look like hex on one line, but every record has some bytes that print
        // as punctuation.
        let has_text_column =
            (self.rows.iter()).any(|row| row.read(true).is_ok_and(|read| read.has_plain_text));
        let rows = self
            .rows
            .iter()
            .map(|row| row.read(has_text_column))
            .collect::<Result<Vec<_>>>()?;
        let joined = RADIXES.map(|radix| self.join(&rows, radix));
        let mut fitting = joined
            .iter()
            .flatten()
            .filter(|bytes| lengths.contains(&bytes.len()));
        match fitting.next() {
            Some(bytes) if fitting.all(|other| other == bytes) => Ok(bytes.clone()),
            Some(_) => Err(line_error(
                self.rows[0].line.number,
                "its offsets fit more than one way of counting",
            )),
            None => joined
                .iter()
                .find(|it| it.is_ok())
                .unwrap_or(&joined[0])
                .clone(),
        }
    }

    fn join(&self, rows: &[Bytes], radix: u32) -> Result<Vec<u8>> {
        let value = |row: &Row<'_>| {
            row.offset.value(radix).ok_or_else(|| {
                line_error(
                    row.line.number,
                    format_args!("{} is not an offset", quote(row.offset.word)),
                )
            })
        };
        let mut start = value(&self.rows[0])?;
        // A hex editor keeps a selection's columns, so the first row may start part of the way
        // along.
        if let ([first, second, ..], Some(next)) = (rows, self.rows.get(1))
            && first.end_column == second.end_column
            && first.bytes.len() < second.bytes.len()
            && value(next)?.wrapping_sub(start) == second.bytes.len() as u64
        {
            start = start.wrapping_add((second.bytes.len() - first.bytes.len()) as u64);
        }
        let (mut bytes, mut repeats) = (Vec::new(), self.repeats.iter().peekable());
        for (number, (row, read)) in self.rows.iter().zip(rows).enumerate() {
            let (offset, reached) = (value(row)?, |bytes: &Vec<u8>| {
                start.wrapping_add(bytes.len() as u64)
            });
            if repeats.next_if(|&&line| line < row.line.number).is_some() {
                let repeated = &rows[number - 1].bytes;
                while !repeated.is_empty()
                    && (bytes.len() as u64) < offset.wrapping_sub(start).min(MAX_REPEAT_BYTES)
                {
                    bytes.extend(repeated);
                }
            }
            if number > 0 && offset != reached(&bytes) {
                let cause = format_args!(
                    "its offset is {offset:#x}, but the lines above end at {:#x}",
                    reached(&bytes)
                );
                return Err(line_error(row.line.number, cause));
            }
            bytes.extend(&read.bytes);
        }
        match repeats.next() {
            Some(&line) => Err(line_error(
                line,
                "no offset follows the *, so its length is unknown",
            )),
            None => Ok(bytes),
        }
    }
}
