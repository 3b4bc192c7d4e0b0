//! Hex dumps as people paste them: bare digits, C arrays, `xxd`, `hexdump -C` and ruled tables.
//!
//! Only whole lines of prose above and below a dump are passed over. Anything else that cannot be
//! read is an error with its line number, since a skipped byte would shift every field after it.

mod row;
mod text;

use std::fmt::Display;

use crate::error::{Error, ErrorKind, Result};
use crate::text::counted;
use row::{Layout, Row};
use text::Line;

/// With fewer digits than this, a text is not taken for a dump at all.
const FEWEST_DIGITS: usize = 16;
/// A `*` is not expanded past this, which is far more than any record.
const LONGEST_REPEAT: u64 = 1 << 16;

/// The bytes of a dump, which must have one of `lengths`. `None` if `content` is not a dump.
pub(super) fn parse(content: &[u8], lengths: &[usize; 2]) -> Result<Option<Vec<u8>>> {
    let Some(text) = text::decode(content) else {
        return Ok(None);
    };
    let (mut found, mut failure) = (None, None);
    for passage in text::passages(&text) {
        let Some(lines) = dump_in(&passage) else {
            continue;
        };
        match assemble(lines, lengths) {
            Ok(_) if found.is_some() => return Err(fault(lines[0], "a second record starts here")),
            Ok(bytes) => found = Some(bytes),
            Err(error) => _ = failure.get_or_insert(error),
        }
    }
    match (found, failure) {
        (None, Some(error)) => Err(error),
        (found, _) => Ok(found),
    }
}

/// From the first line of digits to the last, if they make up a fair part of the passage.
fn dump_in<'a>(passage: &'a [Line<'a>]) -> Option<&'a [Line<'a>]> {
    let first = passage.iter().position(Line::is_data)?;
    let last = passage
        .iter()
        .rposition(|line| line.is_data() || line.is_repeat())?;
    let data = passage.iter().filter(|line| line.is_data());
    let digits: usize = data.clone().map(Line::digit_count).sum();
    let is_dump = digits >= FEWEST_DIGITS && 4 * data.count() >= passage.len();
    let lines = match &passage[first..=last] {
        [ruler, rest @ ..] if ruler.counts_columns() && !rest.is_empty() => rest,
        lines => lines,
    };
    is_dump.then_some(lines)
}

fn assemble(lines: &[Line<'_>], lengths: &[usize; 2]) -> Result<Vec<u8>> {
    let layout = Layout::of(lines)?;
    let mut dump = Dump::default();
    for &line in lines {
        if line.is_repeat() {
            dump.repeat = Some(line);
        } else {
            dump.push(line, layout.read(line)?)?;
        }
    }
    if let Some(line) = dump.repeat {
        return Err(fault(
            line,
            "no offset follows the *, so its length is unknown",
        ));
    }
    match lines.last() {
        Some(&last) if !lengths.contains(&dump.bytes.len()) => {
            let (held, [short, long]) = (counted(dump.bytes.len(), "byte"), lengths);
            let cause = format_args!("it ends after {held}, but a record has {short} or {long}");
            Err(fault(last, cause))
        }
        _ => Ok(dump.bytes),
    }
}

#[derive(Default)]
struct Dump<'a> {
    bytes: Vec<u8>,
    /// A dump of part of a file need not start at 0.
    first_offset: Option<u64>,
    last_row: Vec<u8>,
    /// A `*`, which stands for the last row again until the next offset.
    repeat: Option<Line<'a>>,
}

impl Dump<'_> {
    fn push(&mut self, line: Line<'_>, row: Row) -> Result<()> {
        if let Some(offset) = row.offset {
            let first = *self.first_offset.get_or_insert(offset);
            let position = offset.wrapping_sub(first);
            if self.repeat.take().is_some() && !self.last_row.is_empty() {
                while (self.bytes.len() as u64) < position.min(LONGEST_REPEAT) {
                    self.bytes.extend(&self.last_row);
                }
            }
            if position != self.bytes.len() as u64 {
                let reached = first.wrapping_add(self.bytes.len() as u64);
                let cause = format_args!(
                    "its offset is {offset:#x}, but the lines above end at {reached:#x}"
                );
                return Err(fault(line, cause));
            }
        }
        self.bytes.extend(&row.bytes);
        self.last_row = row.bytes;
        Ok(())
    }
}

fn fault(line: Line<'_>, cause: impl Display) -> Error {
    let problem = format_args!("line {} of the hex dump: {cause}", line.number);
    Error::new(ErrorKind::Invalid, problem)
        .remedy("paste one whole Alfred Pelrock sprite record, with two hex digits for each byte")
}
