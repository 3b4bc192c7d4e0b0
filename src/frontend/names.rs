//! The names of files that are made from items.

use std::collections::{HashMap, HashSet};

/// The limit on a stem's length. File systems allow 255 bytes, and a number, a page and an
/// extension may still be added.
const MAX_STEM_BYTES: usize = 235;

/// Returns an item's name with a hyphen in place of everything but ASCII letters and digits, so
/// that the file cannot end up outside its folder.
pub fn file_stem(item: &str) -> String {
    stem_keeping(item, |letter| letter.is_ascii_alphanumeric())
}

/// Returns a stem as [`file_stem`] does, but keeps the letters of every script.
pub fn readable_file_stem(name: &str) -> String {
    stem_keeping(name, char::is_alphanumeric)
}

/// Returns a stem for each item, all different even where letter case is ignored.
///
/// An item gets its [`file_stem`] unless that clashes with another's. Stems that clash keep the
/// letters of every script, and any that are still equal are numbered from the second on.
pub fn distinct_file_stems<'a>(items: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
    let mut uses = HashMap::<String, usize>::new();
    for item in items.clone() {
        *uses.entry(case_folded(&file_stem(item))).or_default() += 1;
    }
    let alone = uses.into_iter().filter(|&(_, count)| count == 1);
    let alone: HashSet<String> = alone.map(|(stem, _)| stem).collect();
    let (mut taken, mut copies) = (alone.clone(), HashMap::<String, usize>::new());
    let stem_of = |item| {
        let plain = file_stem(item);
        if alone.contains(&case_folded(&plain)) {
            return plain;
        }
        let base = readable_file_stem(item);
        let (mut stem, copy) = (base.clone(), copies.entry(case_folded(&base)).or_insert(1));
        while !taken.insert(case_folded(&stem)) {
            *copy += 1;
            stem = format!("{base}-{copy}");
        }
        stem
    };
    items.map(stem_of).collect()
}

fn stem_keeping(item: &str, is_kept: fn(char) -> bool) -> String {
    let mut stem = item.replace(|letter| !is_kept(letter), "-");
    stem.truncate(stem.floor_char_boundary(MAX_STEM_BYTES));
    stem
}

/// Folds letter case for comparing names. Windows compares in upper case and macOS in lower case,
/// and the two differ for a few letters.
fn case_folded(stem: &str) -> String {
    stem.to_lowercase().to_uppercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stem_cannot_leave_its_folder() {
        assert_eq!(file_stem("room/2/sprite/0"), "room-2-sprite-0");
        assert_eq!(file_stem("../C:\\a\n"), "---C--a-");
    }

    #[test]
    fn only_stems_that_clash_are_changed() {
        let items = ["a b", "a_b", "A.B", "a-b-2", "c/東京", "c/大阪", "dé"];
        assert_eq!(
            distinct_file_stems(items.into_iter()),
            ["a-b", "a-b-3", "A-B-4", "a-b-2", "c-東京", "c-大阪", "d-"]
        );
        let long = ["東".repeat(200) + "1", "東".repeat(200) + "é"];
        let stems = distinct_file_stems(long.iter().map(String::as_str));
        assert!(stems.iter().all(|stem| stem.len() < 240) && stems[0] != stems[1]);
    }
}
