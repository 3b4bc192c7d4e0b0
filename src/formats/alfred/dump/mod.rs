//! Parses hex dumps as people paste them, from any tool and with any text around them.
//!
//! Rows are found by their structure, of which there are three kinds: `numbered` rows whose offsets
//! agree with the bytes between them, `bare` rows of similar words, and string `literal`s. Text
//! around the rows is ignored. Anything among them that cannot be read is an error with its line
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

/// Unreadable lines that have fewer digits than this are not taken for a dump at all.
const MIN_DIGITS: usize = 32;

/// One run of rows that may be the dump, with its bytes or the reason why it cannot be read.
struct Candidate {
    first_line: usize,
    last_line: usize,
    /// How many hex digits the rows have. The more they have, the likelier they are to be the dump.
    digits: usize,
    bytes: Result<Vec<u8>>,
}

impl Candidate {
    /// Creates a candidate that spans `lines`, which must not be empty.
    fn of(lines: &[Line<'_>], bytes: Result<Vec<u8>>) -> Self {
        Self {
            first_line: lines[0].number,
            last_line: lines[lines.len() - 1].number,
            digits: lines.iter().map(Line::digit_count).sum(),
            bytes,
        }
    }

    /// Replaces the bytes with an error if their length is not one of `lengths`.
    fn check_length(mut self, lengths: &[usize; 2]) -> Self {
        if let Some(len) = self
            .bytes
            .as_ref()
            .map(Vec::len)
            .ok()
            .filter(|len| !lengths.contains(len))
        {
            let (held, [short, long]) = (counted(len, "byte"), lengths);
            let cause = format_args!("it ends after {held}, but a record has {short} or {long}");
            self.bytes = Err(line_error(self.last_line, cause));
        }
        self
    }
}

/// Returns the bytes of a dump, which must have one of `lengths`. Returns `None` if `content` is
/// not a dump.
pub(super) fn parse(
    content: &[u8],
    lengths: &[usize; 2],
    is_record: impl Fn(&[u8]) -> bool,
) -> Result<Option<Vec<u8>>> {
    let Some(text) = text::decode(content) else {
        return Ok(None);
    };
    let mut candidates = Vec::new();
    for mut section in text::sections(&text) {
        // Each parser removes its own lines, since one kind's text column may look like another's
        // rows.
        candidates.extend(numbered::take(&mut section, lengths));
        candidates.extend(literal::take(&mut section));
        candidates.extend(bare::read(&section, lengths, &is_record));
    }
    candidates.sort_by_key(|candidate| candidate.first_line);
    let candidates = candidates
        .into_iter()
        .map(|candidate| candidate.check_length(lengths));
    let (mut records, others): (Vec<_>, Vec<_>) =
        candidates.partition(|it| it.bytes.as_deref().is_ok_and(&is_record));
    if let [_, second, ..] = &records[..] {
        return Err(line_error(second.first_line, "a second record starts here"));
    }
    let likeliest = others
        .into_iter()
        .filter(|candidate| candidate.digits >= MIN_DIGITS)
        .filter(|candidate| is_meant_as_a_record(&text, candidate.first_line..=candidate.last_line))
        .max_by_key(|candidate| candidate.digits);
    records
        .pop()
        .or(likeliest)
        .map(|candidate| candidate.bytes)
        .transpose()
}

fn line_error(line: usize, cause: impl Display) -> Error {
    let problem = format_args!("line {line} of the hex dump: {cause}");
    Error::new(ErrorKind::Invalid, problem)
        .remedy("paste one whole Alfred Pelrock sprite record, with two hex digits for each byte")
}
