//! Decodes a file's bytes into the lines that may hold a dump.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes and normalises the text. Returns `None` if `content` is not text.
pub(super) fn decode(content: &[u8]) -> Option<String> {
    // Dumps are ASCII, so zero bytes reveal UTF-16 even without a byte-order mark.
    let zeros = |from| {
        content
            .iter()
            .skip(from)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let encoding = match Encoding::for_bom(content) {
        Some((marked, _)) => marked,
        None if zeros(1) > content.len() / 4 => UTF_16LE,
        None if zeros(0) > content.len() / 4 => UTF_16BE,
        None if str::from_utf8(content).is_ok() => UTF_8,
        None => WINDOWS_1252,
    };
    let (text, _) = encoding.decode_with_bom_removal(content);
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    let text = text
        .trim_end_matches(['\0', '\x1A'])
        .replace(['\u{FEFF}', '\u{200B}'], "")
        .replace(line_end, "\n")
        .replace('┊', " ")
        .replace('│', "|");
    let text = without_colors(&text);
    let is_binary = text.contains(|c: char| c.is_ascii_control() && !c.is_whitespace());
    (!is_binary).then_some(text)
}

/// Removes a terminal's colour escapes, each of which ends in a letter.
fn without_colors(text: &str) -> String {
    let mut pieces = text.split("\x1B[");
    let first = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| {
        piece
            .split_once(|c: char| c.is_ascii_alphabetic())
            .map_or("", |(_, after)| after)
    });
    [first].into_iter().chain(rest).collect()
}

/// Returns the lines that are not blank, split into sections at each Markdown fence.
pub(super) fn sections(text: &str) -> Vec<Vec<Line<'_>>> {
    let lines = (1..).zip(text.lines()).map(|(number, text)| Line {
        number,
        text: text.trim(),
    });
    let lines: Vec<_> = lines.filter(|line| !line.text.is_empty()).collect();
    lines.split(Line::is_fence).map(<[_]>::to_vec).collect()
}

/// A line without its leading and trailing whitespace.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// The line number, counted from 1.
    pub number: usize,
    pub text: &'a str,
}

impl Line<'_> {
    /// Returns whether the line is a Markdown fence. A fence may name a language, but anything
    /// longer is content between backticks.
    fn is_fence(&self) -> bool {
        let is_name =
            |rest: &str| !rest.contains(['`', '~']) && rest.split_whitespace().count() <= 1;
        ['`', '~'].into_iter().any(|mark| {
            let rest = self.text.trim_start_matches(mark);
            self.text.len() - rest.len() >= 3 && is_name(rest)
        })
    }

    pub(super) fn digit_count(&self) -> usize {
        self.text.chars().filter(char::is_ascii_hexdigit).count()
    }

    /// Returns whether the line numbers the columns, as in `00 01 02` and so on, perhaps after a
    /// heading.
    pub(super) fn counts_columns(&self) -> bool {
        let numbers = self
            .text
            .split_whitespace()
            .map(|word| u8::from_str_radix(word, 16).ok());
        let counting = numbers.skip_while(Option::is_none).take(8);
        counting.eq((0..8).map(Some))
    }
}
