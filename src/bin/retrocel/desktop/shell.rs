//! Quotes words for a shell, so that each one reaches the command unchanged.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shell {
    Posix,
    /// Quoting that both cmd.exe and PowerShell accept.
    Windows,
    /// Quoting that only PowerShell accepts.
    Pwsh,
}

/// PowerShell treats each of these characters as a single quote.
const APOSTROPHES: [char; 5] = ['\'', '‘', '’', '‚', '‛'];

impl Shell {
    pub fn for_words(words: &[String]) -> Self {
        match cfg!(windows) {
            true => Self::on_windows(words),
            false => Self::Posix,
        }
    }

    fn on_windows(words: &[String]) -> Self {
        // These characters are special to cmd.exe or PowerShell, even between double quotes.
        let is_special = |letter: char| "%!$`\"“”„".contains(letter) || letter.is_control();
        match words.iter().any(|word| word.contains(is_special)) {
            true => Self::Pwsh,
            false => Self::Windows,
        }
    }

    /// Returns what the viewer calls a command line for this shell.
    pub fn line_name(self) -> &'static str {
        match self {
            Self::Posix | Self::Windows => "command line",
            Self::Pwsh => "for PowerShell",
        }
    }

    pub fn quoted(self, word: &str) -> Cow<'_, str> {
        let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_./:=".contains(letter);
        if !word.is_empty() && word.chars().all(is_plain) {
            return word.into();
        }
        // On Windows, a trailing backslash would escape the closing quote. Only a folder's path
        // ends in one, so a dot can be added safely.
        let dot = if word.ends_with('\\') { "." } else { "" };
        match self {
            Self::Posix => format!("'{}'", word.replace('\'', r"'\''")),
            Self::Windows => format!("\"{word}{dot}\""),
            Self::Pwsh => {
                let times = |letter| 1 + usize::from(APOSTROPHES.contains(&letter));
                let doubled = word
                    .chars()
                    .flat_map(|letter| std::iter::repeat_n(letter, times(letter)));
                format!("'{}{dot}'", String::from_iter(doubled))
            }
        }
        .into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn on_windows_a_line_is_for_both_shells_unless_a_name_would_be_run() {
        for (word, shell, quoted) in [
            ("room/9", Shell::Windows, "room/9"),
            (
                r"C:\Tom’s & Jo's (1)\",
                Shell::Windows,
                r#""C:\Tom’s & Jo's (1)\.""#,
            ),
            (r"C:\%PATH%", Shell::Pwsh, r"'C:\%PATH%'"),
            ("a’; $(b) 'c", Shell::Pwsh, "'a’’; $(b) ''c'"),
            ("“; b", Shell::Pwsh, "'“; b'"),
        ] {
            assert_eq!(Shell::on_windows(&[word.to_owned()]), shell, "{word}");
            assert_eq!(shell.quoted(word), quoted);
        }
    }
}
