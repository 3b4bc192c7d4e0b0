//! Parses rows of bytes that have no offsets: plain digits, or an array in some language.
//!
//! Nothing in such rows says where the dump ends. A line therefore counts as a row if it is written
//! like the longest row. If a different choice of lines would also give a record, the dump is
//! rejected as ambiguous.

use super::text::Line;
use super::word::{COMMENT_MARKS, bytes_of, digits_of, quote, words};
use super::{Candidate, line_error};
use crate::error::Result;

/// A word of at least this many digits is taken for a whole row without gaps.
const MIN_UNBROKEN_DIGITS: usize = 12;

/// How a row writes its bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    /// Numbers that are marked as hexadecimal, as in `0xC8` or `0C8h`.
    Marked,
    /// Decimal numbers between commas, as in `200`.
    Decimal,
    /// Plain hex digits, with this many in each word.
    Groups(usize),
    /// Plain hex digits in one long word.
    Unbroken,
}

/// A line without its comments, and without what comes before and after its values.
struct Row<'a> {
    line: Line<'a>,
    values: String,
}

impl<'a> Row<'a> {
    /// Extracts a line's values. `is_in_comment` says whether a `/*` is open before the line, and
    /// is updated for the next line.
    fn new(line: Line<'a>, is_in_comment: &mut bool) -> Self {
        let (mut code, mut rest) = (String::new(), line.text);
        loop {
            let (before, after) = rest
                .split_once(if *is_in_comment { "*/" } else { "/*" })
                .unzip();
            if !*is_in_comment {
                code = code + before.unwrap_or(rest) + " ";
            }
            // The `/*` of a path's wildcard does not open a comment.
            let Some(after) = after.filter(|_| {
                *is_in_comment || before.is_some_and(|text| !text.ends_with(char::is_alphanumeric))
            }) else {
                break;
            };
            (rest, *is_in_comment) = (after, !*is_in_comment);
        }
        // The semicolon in a type such as `[u8; 44]` does not start a comment.
        let is_outside =
            |at: &usize| code[..*at].matches('[').count() <= code[..*at].matches(']').count();
        let semicolon = code
            .match_indices(';')
            .map(|(at, _)| at)
            .take(4)
            .find(is_outside);
        let marks = COMMENT_MARKS.iter().filter_map(|mark| code.find(mark));
        let comment = marks.chain(semicolon).min();
        let values = values_in(&code[..comment.unwrap_or(code.len())])
            .replace("(byte)", "")
            .replace(['(', ')'], " ");
        Self { line, values }
    }

    fn words(&self) -> impl Iterator<Item = &str> + Clone {
        words(&self.values).filter(|word| word.contains(char::is_alphanumeric))
    }

    fn notation(&self) -> Option<Notation> {
        let is_number = |word: &str| {
            word.parse::<u8>()
                .is_ok_and(|number| number.to_string() == word)
        };
        let widest = self.words().map(str::len).max()?;
        Some(
            if self.words().any(|word| {
                digits_of(word).1
                    && word.len() < MIN_UNBROKEN_DIGITS
                    && bytes_of(word, true).is_ok()
            }) {
                Notation::Marked
            } else if self.values.contains(',')
                && self.words().all(is_number)
                && self.words().any(|word| word.len() != 2)
            {
                Notation::Decimal
            } else if widest >= MIN_UNBROKEN_DIGITS {
                Notation::Unbroken
            } else {
                Notation::Groups(self.words().take(2).map(str::len).max()?)
            },
        )
    }

    /// Parses the row's bytes. Among numbers that are marked as hexadecimal, an unmarked one is
    /// decimal.
    fn read(&self, notation: Notation) -> Result<Vec<u8>> {
        let is_alone = self.words().count() == 1;
        let read = |word: &str| match notation {
            Notation::Marked | Notation::Decimal if !digits_of(word).1 => {
                let number = word
                    .parse::<u8>()
                    .ok()
                    .filter(|number| number.to_string() == word);
                number
                    .map(|number| vec![number])
                    .ok_or_else(|| format!("{} is not a byte", quote(word)))
            }
            _ => bytes_of(word, is_alone),
        };
        let bytes: Result<Vec<_>, _> = self.words().map(read).collect();
        bytes
            .map(|bytes| bytes.concat())
            .map_err(|cause| line_error(self.line.number, cause))
    }

    /// Returns whether the row seems meant to be in this notation, even if some of its digits are
    /// wrong.
    fn resembles(&self, notation: Notation) -> bool {
        let (count, is_readable) = (self.words().count(), self.read(notation).is_ok());
        let share = |test: &dyn Fn(&str) -> bool| self.words().filter(|word| test(word)).count();
        let is_mostly_hex = 3 * self.values.matches(|c: char| c.is_ascii_hexdigit()).count()
            >= 2 * self.values.matches(char::is_alphanumeric).count();
        match notation {
            Notation::Marked => {
                2 * share(&|word| digits_of(word).1 && digits_of(word).0.len() <= 4) > count
                    || is_readable && self.values.contains(',')
            }
            Notation::Decimal => {
                2 * share(&|word| word.parse::<u16>().is_ok()) > count
                    && (count == 1 || self.values.contains(','))
            }
            Notation::Unbroken => {
                count == 1
                    && (is_readable
                        || is_mostly_hex && self.values.trim().len() >= MIN_UNBROKEN_DIGITS)
            }
            Notation::Groups(width) => match share(&|word| word.len() == width) {
                _ if is_readable => {
                    self.words().all(|word| word.len() <= width)
                        && self.words().take(count - 1).all(|word| word.len() == width)
                }
                alike => count >= 3 && (alike == count || is_mostly_hex && 2 * alike > count),
            },
        }
    }
}

/// Returns the text that follows a name, a label or a directive, such as `data[50] = {`, `Record:`
/// or `db`.
fn values_in(code: &str) -> &str {
    let is_value = |word: &str| bytes_of(word, true).is_ok() || word.parse::<u8>().is_ok();
    let Some(first) = words(code).next() else {
        return code;
    };
    let is_directive = ["db", ".byte", "DB", "DATA"].contains(&first)
        && words(code).nth(1).is_some_and(|next| digits_of(next).1);
    if is_directive {
        return code.split_once(first).unwrap_or_default().1;
    }
    if is_value(first) && !code.contains('=') {
        return code;
    }
    let after_name = code.rsplit_once('=').map_or(code, |(_, values)| values);
    let opening = after_name.find('{').or_else(|| {
        after_name
            .find(['[', '('])
            .filter(|_| !words(after_name).next().is_some_and(is_value))
    });
    let label = after_name.rfind(": ").or(after_name
        .trim_end()
        .ends_with(':')
        .then(|| after_name.trim_end().len() - 1));
    let values = &after_name[opening.or(label).map_or(0, |at| at + 1)..];
    // An assignment of one small number is a length, not an array.
    if after_name.len() < code.len()
        && opening.is_none()
        && words(values).count() == 1
        && values.len() < 2 * MIN_UNBROKEN_DIGITS
    {
        ""
    } else {
        values
    }
}

pub(super) fn read(
    lines: &[Line<'_>],
    lengths: &[usize; 2],
    is_record: &dyn Fn(&[u8]) -> bool,
) -> Vec<Candidate> {
    let mut is_in_comment = false;
    let mut rows: Vec<_> = lines
        .iter()
        .map(|&line| Row::new(line, &mut is_in_comment))
        .collect();
    rows.retain(|row| row.words().next().is_some());
    let Some(notation) = commonest_notation(&rows) else {
        return Vec::new();
    };
    let span = |is_row: &dyn Fn(&Row<'_>) -> bool| {
        let span = &rows[rows.iter().position(is_row)?..=rows.iter().rposition(is_row)?];
        Some(match span {
            [ruler, rest @ ..] if ruler.line.counts_columns() && !rest.is_empty() => rest,
            span => span,
        })
    };
    let alike = span(&|row| row.resembles(notation));
    // Someone who lays a record out by hand writes each field at its own length, so rows may
    // differ.
    let readable = span(&|row| row.read(notation).is_ok())
        .filter(|wide| alike.is_none_or(|narrow| wide.len() > narrow.len()));
    let mut candidates: Vec<_> = alike
        .into_iter()
        .chain(readable)
        .map(|span| candidate(span, notation, lengths, is_record))
        .collect();
    if let [narrow, wide] = &mut candidates[..] {
        // If both fail, the narrower candidate's error is more useful.
        wide.digits = narrow.digits.saturating_sub(1);
    }
    candidates
}

/// Returns the notation in which the most digits are written.
fn commonest_notation(rows: &[Row<'_>]) -> Option<Notation> {
    let mut notations: Vec<Notation> = Vec::new();
    for notation in rows.iter().filter_map(Row::notation) {
        if !notations.contains(&notation) {
            notations.push(notation);
        }
    }
    let weight = |&notation: &Notation| -> usize {
        let alike = rows
            .iter()
            .filter(|row| row.notation() == Some(notation) && row.resembles(notation));
        alike
            .map(|row| row.values.matches(|c: char| c.is_ascii_hexdigit()).count())
            .sum()
    };
    notations.into_iter().max_by_key(weight)
}

fn candidate(
    span: &[Row<'_>],
    notation: Notation,
    &[short, long]: &[usize; 2],
    is_record: &dyn Fn(&[u8]) -> bool,
) -> Candidate {
    let rows: Result<Vec<_>> = span.iter().map(|row| row.read(notation)).collect();
    let bytes = rows.and_then(|rows| {
        let whole = rows.concat();
        let starts: Vec<_> = (rows.iter())
            .scan(0, |next, row| {
                Some(std::mem::replace(next, *next + row.len()))
            })
            .collect();
        let holds_a_record = |start: usize| {
            let ends_a_row = start + short == long || starts.contains(&(start + short));
            ends_a_row && whole.get(start..start + short).is_some_and(is_record)
        };
        if whole.len() == long
            && let Some(row) = (0..rows.len())
                .find(|&row| rows[row].len() > rows[0].len() && holds_a_record(starts[row]))
        {
            let cause = "a whole record starts here, so what is above it may be no part of that";
            return Err(line_error(span[row].line.number, cause));
        }
        // Equal rows followed by a shorter one mark the end of a dump, if they make a record.
        let even = rows
            .iter()
            .take_while(|row| row.len() == rows[0].len())
            .count();
        let ended = rows
            .get(..=even)
            .filter(|ended| ended.len() < rows.len() && ended[even].len() < rows[0].len());
        match ended.filter(|ended| ended.concat().len() == short && whole.len() == long) {
            Some(ended) => Err(line_error(
                span[ended.len()].line.number,
                "a whole record ends above it, so it may be no part of that",
            )),
            None => Ok(whole),
        }
    });
    Candidate::of(&span.iter().map(|row| row.line).collect::<Vec<_>>(), bytes)
}
