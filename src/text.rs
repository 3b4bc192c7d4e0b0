//! Small pieces of text handling that messages and parsers share.

/// Replaces the characters that could control a terminal or reorder a line with U+FFFD.
pub fn printable(text: &str) -> String {
    let is_control =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.replace(is_control, "\u{FFFD}")
}

/// Joins the first few names, and counts the rest.
pub(crate) fn abbreviated_list<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let shown = names.by_ref().take(4).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// Formats a count with its noun, adding an "s" for the plural.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Returns two lowercase hexadecimal digits for each byte, with `gap` between the bytes.
#[cfg(any(feature = "cli", feature = "viewer-core"))]
pub fn hex(bytes: &[u8], gap: &str) -> String {
    Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02x}"))).join(gap)
}

/// Returns how many characters must be added, removed or changed to turn `from` into `to`.
pub(crate) fn edit_distance(from: &str, to: &str) -> usize {
    let mut row: Vec<_> = (0..=to.chars().count()).collect();
    for (done, letter) in from.chars().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], done + 1);
        for (column, other) in (1..).zip(to.chars()) {
            let changed = diagonal + usize::from(letter != other);
            let least = changed.min(row[column].min(row[column - 1]) + 1);
            diagonal = std::mem::replace(&mut row[column], least);
        }
    }
    row[row.len() - 1]
}

/// Parses a decimal or `0x` hexadecimal number, which may be negative.
pub(crate) fn parse_number(text: &str) -> Option<i64> {
    let text = text.trim().to_ascii_lowercase();
    let (sign, digits) = text
        .strip_prefix('-')
        .map_or((1, &*text), |digits| (-1, digits));
    let (radix, digits) = digits
        .strip_prefix("0x")
        .map_or((10, digits), |digits| (16, digits));
    Some(sign * i64::from(u32::from_str_radix(digits, radix).ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_direction_overrides_are_replaced_and_accents_kept() {
        assert_eq!(printable("é\x1b[2J\u{9b}\u{202E}\n"), "é�[2J���");
    }

    #[test]
    fn a_long_list_of_names_is_cut_short() {
        assert_eq!(abbreviated_list("a b".split(' ')), "a, b");
        assert_eq!(
            abbreviated_list("a b c d e f".split(' ')),
            "a, b, c, d and 2 more"
        );
    }
}
