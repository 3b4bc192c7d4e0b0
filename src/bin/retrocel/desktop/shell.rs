//! Quoting, so that every word reaches the command as it is.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shell {
    Posix,
    /// cmd.exe and PowerShell alike.
    Windows,
    /// PowerShell alone.
    Pwsh,
}

/// PowerShell takes each of these for a single quote.
const APOSTROPHES: [char; 5] = ['\'', '‘', '’', '‚', '‛'];

impl Shell {
    pub fn fitting(words: &[String]) -> Self {
        match cfg!(windows) {
            true => Self::on_windows(words),
            false => Self::Posix,
        }
    }

    fn on_windows(words: &[String]) -> Self {
        // Even between double quotes, these mean something to one of the two.
        let is_active = |letter: char| "%!$`\"“”„".contains(letter) || letter.is_control();
        match words.iter().any(|word| word.contains(is_active)) {
            true => Self::Pwsh,
            false => Self::Windows,
        }
    }

    /// What a line for it is called.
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
        // On Windows a backslash would escape the closing quote. Only a folder ends in one.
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
