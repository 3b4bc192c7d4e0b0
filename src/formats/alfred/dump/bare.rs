//! Rows of bytes with no offsets: plain digits, or an array in some language.
//!
//! Nothing in them says where the dump ends. So a line counts as a row if it is written as the
//! longest row is, and where counting other lines would give a record too, that is refused.

use super::text::Line;
use super::word::{COMMENT_MARKS, bytes_of, digits_of, quote, words};
use super::{Reading, fault};
use crate::error::Result;

/// From this many digits on, a word is taken for a whole row that has no gaps.
const UNBROKEN: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Spelling {
    /// As in `0xC8` or `0C8h`.
    Marked,
    /// As in `200`, between commas.
    Decimal,
    /// Plain digits, this many to a word.
    Groups(usize),
    Unbroken,
}

/// A line without its comments, and without what comes before and after its values.
struct Row<'a> {
    line: Line<'a>,
    values: String,
}

impl<'a> Row<'a> {
    /// `is_in_comment` says whether a `/*` is open, before the line and after it.
    fn new(line: Line<'a>, is_in_comment: &mut bool) -> Self {
        let (mut code, mut rest) = (String::new(), line.text);
        loop {
            let (before, after) = rest
                .split_once(if *is_in_comment { "*/" } else { "/*" })
                .unzip();
            if !*is_in_comment {
                code = code + before.unwrap_or(rest) + " ";
            }
            // A path's wildcard opens no comment.
            let Some(after) = after.filter(|_| {
                *is_in_comment || before.is_some_and(|text| !text.ends_with(char::is_alphanumeric))
            }) else {
                break;
            };
            (rest, *is_in_comment) = (after, !*is_in_comment);
        }
        // In a type such as `[u8; 44]`, a semicolon ends nothing.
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

    fn spelling(&self) -> Option<Spelling> {
        let is_number = |word: &str| {
            word.parse::<u8>()
                .is_ok_and(|number| number.to_string() == word)
        };
        let widest = self.words().map(str::len).max()?;
        Some(
            if self.words().any(|word| {
                digits_of(word).1 && word.len() < UNBROKEN && bytes_of(word, true).is_ok()
            }) {
                Spelling::Marked
            } else if self.values.contains(',')
                && self.words().all(is_number)
                && self.words().any(|word| word.len() != 2)
            {
                Spelling::Decimal
            } else if widest >= UNBROKEN {
                Spelling::Unbroken
            } else {
                Spelling::Groups(self.words().take(2).map(str::len).max()?)
            },
        )
    }

    /// Among numbers that are marked as hexadecimal, one that is not is decimal.
    fn read(&self, spelling: Spelling) -> Result<Vec<u8>> {
        let is_alone = self.words().count() == 1;
        let read = |word: &str| match spelling {
            Spelling::Marked | Spelling::Decimal if !digits_of(word).1 => {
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
            .map_err(|cause| fault(self.line.number, cause))
    }

    /// Whether it is meant as a row of this spelling, even if some of its digits are wrong.
    fn resembles(&self, spelling: Spelling) -> bool {
        let (count, is_readable) = (self.words().count(), self.read(spelling).is_ok());
        let share = |test: &dyn Fn(&str) -> bool| self.words().filter(|word| test(word)).count();
        let is_mostly_hex = 3 * self.values.matches(|c: char| c.is_ascii_hexdigit()).count()
            >= 2 * self.values.matches(char::is_alphanumeric).count();
        match spelling {
            Spelling::Marked => {
                2 * share(&|word| digits_of(word).1 && digits_of(word).0.len() <= 4) > count
                    || is_readable && self.values.contains(',')
            }
            Spelling::Decimal => {
                2 * share(&|word| word.parse::<u16>().is_ok()) > count
                    && (count == 1 || self.values.contains(','))
            }
            Spelling::Unbroken => {
                count == 1 && (is_readable || is_mostly_hex && self.values.trim().len() >= UNBROKEN)
            }
            Spelling::Groups(width) => match share(&|word| word.len() == width) {
                _ if is_readable => {
                    self.words().all(|word| word.len() <= width)
                        && self.words().take(count - 1).all(|word| word.len() == width)
                }
                alike => count >= 3 && (alike == count || is_mostly_hex && 2 * alike > count),
            },
        }
    }
}

/// What follows a name, a label or a directive, as in `data[50] = {`, `Record:` or `db`.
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
    // An assignment of one small number is a length, and no array.
    if after_name.len() < code.len()
        && opening.is_none()
        && words(values).count() == 1
        && values.len() < 2 * UNBROKEN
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
) -> Vec<Reading> {
    let mut is_in_comment = false;
    let mut rows: Vec<_> = lines
        .iter()
        .map(|&line| Row::new(line, &mut is_in_comment))
        .collect();
    rows.retain(|row| row.words().next().is_some());
    let Some(spelling) = commonest_spelling(&rows) else {
        return Vec::new();
    };
    let span = |is_row: &dyn Fn(&Row<'_>) -> bool| {
        let span = &rows[rows.iter().position(is_row)?..=rows.iter().rposition(is_row)?];
        Some(match span {
            [ruler, rest @ ..] if ruler.line.counts_columns() && !rest.is_empty() => rest,
            span => span,
        })
    };
    let alike = span(&|row| row.resembles(spelling));
    // Someone who lays a record out by hand writes each field as long as it is.
    let readable = span(&|row| row.read(spelling).is_ok())
        .filter(|wide| alike.is_none_or(|narrow| wide.len() > narrow.len()));
    let mut readings: Vec<_> = alike
        .into_iter()
        .chain(readable)
        .map(|span| reading(span, spelling, lengths, is_record))
        .collect();
    if let [narrow, wide] = &mut readings[..] {
        // Of two that fail, the first says more.
        wide.digits = narrow.digits.saturating_sub(1);
    }
    readings
}

/// That of most of the digits.
fn commonest_spelling(rows: &[Row<'_>]) -> Option<Spelling> {
    let mut spellings: Vec<Spelling> = Vec::new();
    for spelling in rows.iter().filter_map(Row::spelling) {
        if !spellings.contains(&spelling) {
            spellings.push(spelling);
        }
    }
    let weight = |&spelling: &Spelling| -> usize {
        let alike = rows
            .iter()
            .filter(|row| row.spelling() == Some(spelling) && row.resembles(spelling));
        alike
            .map(|row| row.values.matches(|c: char| c.is_ascii_hexdigit()).count())
            .sum()
    };
    spellings.into_iter().max_by_key(weight)
}

fn reading(
    span: &[Row<'_>],
    spelling: Spelling,
    &[short, long]: &[usize; 2],
    is_record: &dyn Fn(&[u8]) -> bool,
) -> Reading {
    let rows: Result<Vec<_>> = span.iter().map(|row| row.read(spelling)).collect();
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
            return Err(fault(span[row].line.number, cause));
        }
        // Even rows and then a shorter one have ended a dump, if they make a record.
        let even = rows
            .iter()
            .take_while(|row| row.len() == rows[0].len())
            .count();
        let ended = rows
            .get(..=even)
            .filter(|ended| ended.len() < rows.len() && ended[even].len() < rows[0].len());
        match ended.filter(|ended| ended.concat().len() == short && whole.len() == long) {
            Some(ended) => Err(fault(
                span[ended.len()].line.number,
                "a whole record ends above it, so it may be no part of that",
            )),
            None => Ok(whole),
        }
    });
    Reading::of(&span.iter().map(|row| row.line).collect::<Vec<_>>(), bytes)
}
