//! Hex dumps as people paste them, from any tool and with anything around them.
//!
//! Rows are found by their structure, of which there are three: `numbered` rows whose offsets agree
//! with the bytes between them, `bare` rows of like words, and the `literal` of a string. What lies
//! around them is passed over. Anything among them that cannot be read is an error with its line
//! number, since a skipped byte would shift every field after it.

mod bare;
mod literal;
mod numbered;
mod resemblance;
mod text;
mod word;

use std::fmt::Display;

use crate::error::{Error, ErrorKind, Result};
use crate::text::counted;
use resemblance::is_meant_as_a_record;
use text::Line;

/// With fewer digits than this, lines that cannot be read are not taken for a dump at all.
const FEWEST_DIGITS: usize = 32;

/// What one run of rows comes to.
struct Reading {
    first_line: usize,
    last_line: usize,
    /// How many hex digits it has: the more, the likelier that it is what was meant.
    digits: usize,
    bytes: Result<Vec<u8>>,
}

impl Reading {
    /// `lines` must not be empty.
    fn of(lines: &[Line<'_>], bytes: Result<Vec<u8>>) -> Self {
        Self {
            first_line: lines[0].number,
            last_line: lines[lines.len() - 1].number,
            digits: lines.iter().map(Line::digit_count).sum(),
            bytes,
        }
    }

    fn of_length(mut self, lengths: &[usize; 2]) -> Self {
        if let Some(len) = self
            .bytes
            .as_ref()
            .map(Vec::len)
            .ok()
            .filter(|len| !lengths.contains(len))
        {
            let (held, [short, long]) = (counted(len, "byte"), lengths);
            let cause = format_args!("it ends after {held}, but a record has {short} or {long}");
            self.bytes = Err(fault(self.last_line, cause));
        }
        self
    }
}

/// The bytes of a dump, which must have one of `lengths`. `None` if `content` is not a dump.
pub(super) fn parse(
    content: &[u8],
    lengths: &[usize; 2],
    is_record: impl Fn(&[u8]) -> bool,
) -> Result<Option<Vec<u8>>> {
    let Some(text) = text::decode(content) else {
        return Ok(None);
    };
    let mut readings = Vec::new();
    for mut passage in text::passages(&text) {
        // Each takes its own lines out, since one's text column may look like another's rows.
        readings.extend(numbered::take(&mut passage, lengths));
        readings.extend(literal::take(&mut passage));
        readings.extend(bare::read(&passage, lengths, &is_record));
    }
    readings.sort_by_key(|reading| reading.first_line);
    let readings = readings
        .into_iter()
        .map(|reading| reading.of_length(lengths));
    let (mut records, others): (Vec<_>, Vec<_>) =
        readings.partition(|it| it.bytes.as_deref().is_ok_and(&is_record));
    if let [_, second, ..] = &records[..] {
        return Err(fault(second.first_line, "a second record starts here"));
    }
    let likeliest = others
        .into_iter()
        .filter(|reading| reading.digits >= FEWEST_DIGITS)
        .filter(|reading| is_meant_as_a_record(&text, reading.first_line..=reading.last_line))
        .max_by_key(|reading| reading.digits);
    records
        .pop()
        .or(likeliest)
        .map(|reading| reading.bytes)
        .transpose()
}

fn fault(line: usize, cause: impl Display) -> Error {
    let problem = format_args!("line {line} of the hex dump: {cause}");
    Error::new(ErrorKind::Invalid, problem)
        .remedy("paste one whole Alfred Pelrock sprite record, with two hex digits for each byte")
}
