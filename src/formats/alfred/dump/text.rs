//! From a file's bytes to the lines that may hold a dump.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// `None` if `content` is not text.
pub(super) fn decode(content: &[u8]) -> Option<String> {
    // Dumps are ASCII, so without a byte-order mark the zero bytes give UTF-16 away.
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
        .replace(line_end, "\n");
    let is_binary = text.contains(|c: char| c.is_ascii_control() && !c.is_whitespace());
    (!is_binary).then_some(text)
}

/// The blocks between Markdown fences, or if there are none the whole text.
pub(super) fn passages(text: &str) -> Vec<Vec<Line<'_>>> {
    let mut passages = vec![Vec::new()];
    for (number, text) in (1..).zip(text.lines().map(str::trim)) {
        let line = Line { number, text };
        match passages.last_mut() {
            Some(passage) if !line.is_fence() => passage.extend(line.content()),
            _ => passages.push(Vec::new()),
        }
    }
    match passages.len() {
        // With a single fence there is no telling which side is the inside.
        ..=2 => passages,
        _ => passages.into_iter().skip(1).step_by(2).collect(),
    }
}

/// A line without its margins.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// From 1.
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    /// A fence may name a language, but anything longer is content between backticks.
    fn is_fence(&self) -> bool {
        let is_name =
            |rest: &str| !rest.contains(['`', '~']) && rest.split_whitespace().count() <= 1;
        ['`', '~'].into_iter().any(|mark| {
            let rest = self.text.trim_start_matches(mark);
            self.text.len() - rest.len() >= 3 && is_name(rest)
        })
    }

    /// Without the name of an array that opens on it. `None` for a blank line, a rule, a comment
    /// or a heading of columns.
    fn content(self) -> Option<Self> {
        let opens_array = |(name, values): &(&str, &str)| {
            !name.starts_with(|c: char| c.is_ascii_digit())
                && values.trim_start().starts_with(['{', '['])
        };
        let array = self.text.split_once('=').filter(opens_array);
        let line = Self {
            text: array.map_or(self.text, |(_, values)| values),
            ..self
        };
        let is_heading = line.text.to_ascii_lowercase().starts_with("offset");
        let says_something = line.uncommented().contains(char::is_alphanumeric);
        (line.is_repeat() || says_something && !is_heading).then_some(line)
    }

    pub(super) fn is_repeat(&self) -> bool {
        self.text == "*"
    }

    /// Whether it is meant as bytes, even if some of its digits are wrong.
    pub(super) fn is_data(&self) -> bool {
        let text = self.uncommented();
        let signs = text.chars().filter(|c| c.is_alphanumeric()).count();
        let prefixes = text.matches("0x").chain(text.matches("\\x")).count();
        let has_number = text.contains(|c: char| c.is_ascii_digit());
        let is_mostly_hex = 3 * (self.digit_count() + prefixes) >= 2 * signs;
        let is_in_pairs = text.split_whitespace().all(|word| word.len() == 2);
        !self.is_repeat()
            && (is_in_pairs || is_mostly_hex && has_number || signs == self.digit_count())
    }

    pub(super) fn digit_count(&self) -> usize {
        self.uncommented()
            .chars()
            .filter(char::is_ascii_hexdigit)
            .count()
    }

    /// Whether it numbers the columns, as in `00 01 02` and so on.
    pub(super) fn counts_columns(&self) -> bool {
        let mut words = self.text.split_whitespace();
        let counts = (0..)
            .zip(words.clone())
            .all(|(n, word)| u32::from_str_radix(word, 16) == Ok(n));
        counts && words.nth(7).is_some()
    }

    fn uncommented(&self) -> &'a str {
        let starts = COMMENT_MARKS.iter().filter_map(|mark| self.text.find(mark));
        &self.text[..starts.min().unwrap_or(self.text.len())]
    }
}

pub(super) const COMMENT_MARKS: [&str; 2] = ["#", "//"];
